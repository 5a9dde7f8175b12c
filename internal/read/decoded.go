package read

import (
	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/shape"
)

// This file is the fast path for what encoding/json decodes.
//
// A generic function is compiled in the caller's package, where no helper from an
// internal one is inlined. So the generic loops here and in spread.go are written
// out, and all other work is in functions that have no type parameter.

// Path returns the first match as a T.
//
// If absent is not nil, Path takes only fast paths, and so calls no method of the
// data or of T. It then sets *absent if it is sure that there is no value.
func Path[T any](v any, args []any, exprs Exprs, absent *bool) (T, bool) {
	var zero T
	var p *Program
	root, lax := v.(shape.Lax)
	if lax {
		v = root.Root
	}
	if len(args) == 1 {
		if _, isName := args[0].(string); !isName {
			if p = exprs(0, -1); p != nil {
				args = p.hops
			}
		}
	}
	i := 0
	for ; i < len(args); i++ {
		var child any
		var found bool
		if object, ok := v.(map[string]any); ok {
			name, ok := args[i].(string)
			if !ok {
				break
			}
			child, found = object[name]
		} else if list, ok := v.([]any); ok {
			j, ok := args[i].(int)
			if !ok {
				break
			}
			if j < 0 {
				j += len(list)
			}
			if found = uint(j) < uint(len(list)); found {
				child = list[j]
			}
		} else {
			break
		}
		if !found {
			if lax {
				break
			}
			if absent != nil {
				*absent = p != nil || plain(args[i+1:])
			}
			return zero, false
		}
		v = child
	}
	if i == len(args) {
		if text, isText := v.(string); isText {
			if t, ok := v.(T); ok {
				return t, true
			} else if lax {
				if t, ok := convert.Digits[T](text); ok {
					return t, true
				}
			}
		} else if t, ok := convert.Boxed[T](v); ok {
			return t, true
		}
	}
	return pathTyped[T](v, lax, args, i, p, exprs, absent)
}

func isObject(v any) bool { _, ok := v.(map[string]any); return ok }
func isArray(v any) bool  { _, ok := v.([]any); return ok }
func isString(v any) bool { _, ok := v.(string); return ok }
func isInt(v any) bool    { _, ok := v.(int); return ok }

// plain reports whether args are all strings and ints, none of which is a bad step.
func plain(args []any) bool {
	for _, arg := range args {
		if !isString(arg) && !isInt(arg) {
			return false
		}
	}
	return true
}

// Has reports whether there is a match. Were it inlined into another package, the
// compiler would have no record there that this instance of Path keeps args from
// escaping.
//
//go:noinline
func Has(root any, args []any, exprs Exprs) bool {
	_, ok := Path[convert.Anything](root, args, exprs, nil)
	return ok
}

// hop follows hops through decoded JSON, and returns the number that it could.
// It reports false if one of them found nothing.
func hop(v any, hops []any) (_ any, n int, ok bool) {
	for i, arg := range hops {
		switch {
		case isString(arg) && isObject(v):
			v, ok = v.(map[string]any)[arg.(string)]
		case isInt(arg) && isArray(v):
			list, j := v.([]any), arg.(int)
			if j < 0 {
				j += len(list)
			}
			if ok = uint(j) < uint(len(list)); ok {
				v = list[j]
			}
		default:
			return v, i, true
		}
		if !ok {
			return nil, i, false
		}
	}
	return v, len(hops), true
}
