package read

import (
	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/shape"
)

// This file is the fast path for what decoders make.
//
// A generic function is compiled in the caller's package, where no helper from an
// internal one is inlined. So the generic code here and in spread.go is written out,
// and all other work is in functions that have no type parameter.

// Path returns the first match as a T.
//
// If absent is not nil, Path takes only fast paths, and so calls no method of the
// data or of T. It then sets *absent if it is sure that there is no value.
func Path[T any](root any, args []any, exprs Exprs, absent *bool) (T, bool) {
	var zero T
	var p *Program
	if len(args) == 1 {
		if _, isName := args[0].(string); !isName {
			if p = exprs(0, -1); p != nil {
				args = p.hops
			}
		}
	}
	v := root
	if lax, ok := root.(shape.Lax); ok {
		v = lax.Root
	}
	v, n := hop(v, args)
	_, lax := root.(shape.Lax)
	if n == len(args) {
		if text, isText := v.(string); !isText {
			if t, ok := convert.Boxed[T](v); ok {
				return t, true
			}
		} else if t, ok := v.(T); ok {
			return t, true
		} else if lax {
			if t, ok := convert.Digits[T](text); ok {
				return t, true
			}
		}
	} else if n < 0 {
		if n = ^n; !lax {
			if absent != nil {
				*absent = p != nil || n+1 == len(args) || plain(args[n+1:])
			}
			return zero, false
		}
	}
	return pathTyped[T](v, lax, args, n, p, exprs, absent)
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

// hop follows hops through what the decoders of JSON, YAML and TOML make. It returns
// the value reached, and the number of hops taken, as ^n if the next finds nothing.
func hop(v any, hops []any) (_ any, n int) {
	for i := 0; i < len(hops); i++ {
		if name, ok := hops[i].(string); ok {
			if object, ok := v.(map[string]any); ok {
				if v, ok = object[name]; !ok {
					return object, ^i
				}
			} else if mapping, ok := v.(map[any]any); ok {
				if v, ok = mapping[hops[i]]; !ok {
					return mapping, ^i
				}
			} else {
				return v, i
			}
			continue
		}
		j, isIndex := hops[i].(int)
		if list, ok := v.([]any); ok && isIndex {
			if j = fromStart(j, len(list)); uint(j) >= uint(len(list)) {
				return v, ^i
			}
			v = list[j]
		} else if tables, ok := v.([]map[string]any); ok && isIndex {
			if j = fromStart(j, len(tables)); uint(j) >= uint(len(tables)) {
				return v, ^i
			}
			v = tables[j]
		} else {
			return v, i
		}
	}
	return v, len(hops)
}

func fromStart(i, length int) int {
	if i < 0 {
		return i + length
	}
	return i
}
