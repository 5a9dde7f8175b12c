package read

import (
	"reflect"

	"github.com/safe/safe/internal/old/convert"
	"github.com/safe/safe/internal/old/shape"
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
	var p *Program
	if len(args) == 1 {
		if _, isName := args[0].(string); !isName {
			if p = exprs(0, -1); p != nil {
				args = p.hops
			}
		}
	}
	v := root
	if _, lax := root.(shape.Lax); lax {
		v = root.(shape.Lax).Root
	}

	// This is the part of hop that JSON needs: one more call shows in a read this short.
	// To test a type and then assert it compiles to less than the form with two results.
	for i, arg := range args {
		var suits bool
		if _, isName := arg.(string); isName {
			if _, suits = v.(map[string]any); suits {
				if child, ok := v.(map[string]any)[arg.(string)]; ok {
					v = child
					continue
				}
			}
		} else if _, isIndex := arg.(int); isIndex {
			if _, suits = v.([]any); suits {
				list, j := v.([]any), arg.(int)
				if j < 0 {
					j += len(list)
				}
				if uint(j) < uint(len(list)) {
					v = list[j]
					continue
				}
			}
		}
		var lax *shape.Rules
		if _, isLax := root.(shape.Lax); isLax {
			lax = root.(shape.Lax).Rules
		} else if suits || v == nil && (isString(arg) || isInt(arg)) {
			if absent != nil {
				*absent = p != nil || i+1 == len(args) || plain(args[i+1:])
			}
			var zero T
			return zero, false
		}
		if kind := reflect.ValueOf(v).Kind(); kind != reflect.Map && kind != reflect.Slice {
			return pathTyped[T](v, lax, args, i, p, exprs, absent)
		}
		return pathDecoded[T](v, lax, args, i, p, exprs, absent)
	}
	if _, isText := v.(string); isText {
		if t, ok := v.(T); ok {
			return t, true
		}
	} else if t, ok := convert.Boxed[T](v); ok {
		return t, true
	}
	return pathDecoded[T](v, rulesOf(root), args, len(args), p, exprs, absent)
}

// pathDecoded is Path from args[i], for what other decoders make.
func pathDecoded[T any](v any, lax *shape.Rules, args []any, i int, p *Program, exprs Exprs, absent *bool) (T, bool) {
	var zero T
	v, n := hop(v, args[i:])
	if i+n == len(args) {
		if text, isText := v.(string); !isText {
			if t, ok := convert.Boxed[T](v); ok {
				return t, true
			}
		} else if t, ok := v.(T); ok {
			return t, true
		} else if lax != nil {
			if t, ok := convert.Digits[T](text); ok {
				return t, true
			}
		}
	} else if n < 0 {
		if n = ^n; lax == nil {
			if absent != nil {
				*absent = p != nil || plain(args[i+n+1:])
			}
			return zero, false
		}
	}
	return pathTyped[T](v, lax, args, i+n, p, exprs, absent)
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
			} else if object, ok := shape.NamedObject(v); !ok {
				return v, i
			} else if child, ok := object[name]; ok {
				v = child
			} else {
				return v, ^i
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
