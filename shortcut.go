package safe

import (
	"reflect"

	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/syntax"
	"github.com/safe/safe/internal/walk"
)

// This file reads what encoding/json decodes, and structs, without the setting
// up that read.go needs, and hands over whatever it is not sure of. Property
// tests hold the two to the same answers.
//
// The loops over decoded JSON are written out, since one more call shows in a
// read this short. They test a type and then assert it, which compiles to one
// comparison, whereas the two-result form also builds a zero value.

func isObject(v any) bool { _, ok := v.(map[string]any); return ok }
func isArray(v any) bool  { _, ok := v.([]any); return ok }
func isString(v any) bool { _, ok := v.(string); return ok }
func isInt(v any) bool    { _, ok := v.(int); return ok }

// lookup is Path. If thorough is not set, it reports false rather than hand over,
// and so calls no method of the data or of T.
func lookup[T any](v any, args []any, thorough bool) (T, bool) {
	var zero T
	var ok bool
	if len(args) == 1 {
		if e, isExpr := args[0].(*Expr); isExpr && e != nil {
			return lookupSteps[T](v, e.steps, thorough)
		}
	}
	for i, arg := range args {
		switch {
		case isString(arg) && isObject(v):
			v, ok = v.(map[string]any)[arg.(string)]
		case isInt(arg) && isArray(v):
			v, ok = At(v.([]any), arg.(int))
		default:
			return lookupTyped[T](reflect.ValueOf(v), args[i:], thorough)
		}
		if !ok {
			return zero, false
		}
	}
	if t, ok := v.(T); ok && isString(v) {
		return t, true
	}
	return finish[T](v, thorough)
}

// has is Has. Were it inlined into another package, the compiler would have no
// record there that this instance of lookup keeps args from escaping.
//
//go:noinline
func has(root any, args []any) bool {
	_, ok := lookup[convert.Anything](root, args, true)
	return ok
}

// lookupSteps is lookup for the steps of an expression.
func lookupSteps[T any](v any, steps []walk.Step, thorough bool) (T, bool) {
	var zero T
	var ok bool
	for i := range steps {
		switch s := &steps[i]; {
		case s.Key && isObject(v):
			v, ok = v.(map[string]any)[s.Name]
		case s.Element && isArray(v):
			v, ok = At(v.([]any), s.At)
		default:
			rv, n, answer := walk.Typed(reflect.ValueOf(v), steps[i:])
			if answer == walk.Found {
				if t, ok := convert.Quick[T](rv); ok {
					return t, true
				}
			}
			if answer == walk.Absent || !thorough {
				return zero, false
			}
			return first[T](&report{}, rv, steps[i+n:], nil, false)
		}
		if !ok {
			return zero, false
		}
	}
	if t, ok := v.(T); ok && isString(v) {
		return t, true
	}
	return finish[T](v, thorough)
}

// lookupTyped is lookup from the first value that is not decoded JSON.
func lookupTyped[T any](v reflect.Value, args []any, thorough bool) (T, bool) {
	var zero T
	for len(args) > 0 {
		next, answer := v, walk.Unsure
		switch arg := args[0].(type) {
		case string:
			next, answer = walk.Field(v, arg)
		case int:
			next, answer = walk.Element(v, arg)
		}
		if answer == walk.Absent {
			return zero, false
		} else if answer == walk.Unsure {
			break
		}
		v, args = next, args[1:]
	}
	if len(args) == 0 {
		if t, ok := convert.Quick[T](v); ok {
			return t, true
		}
	}
	if !thorough {
		return zero, false
	}
	return read[T](v, args)
}

// finish is lookup with no steps left.
func finish[T any](v any, thorough bool) (T, bool) {
	if t, ok := convert.Decoded[T](v); ok || !thorough {
		return t, ok
	}
	return read[T](reflect.ValueOf(v), nil)
}

// lookupText is Query. It takes each step as soon as it is read. After a miss,
// the rest of the text does not matter: a malformed expression is a miss too.
func lookupText[T any](root any, expr string) (T, bool) {
	var zero T
	simple, pos, ok := syntax.StartSimple(expr)
	if !ok {
		return readText[T](root, expr)
	}
	v := root
	for pos < len(expr) {
		word, bracketed, next := simple.Next(expr, pos)
		switch {
		case word != "" && !bracketed && isObject(v):
			v, ok = v.(map[string]any)[word]
		case word != "" && isArray(v):
			n, numeric := number.Plain(word)
			i, within := n.Position(len(v.([]any)))
			if ok = numeric && within && (!n.Neg || !simple.IsPointer()); ok {
				v = v.([]any)[i]
			}
		default:
			return readText[T](root, expr)
		}
		if !ok {
			return zero, false
		}
		pos = next
	}
	if t, ok := v.(T); ok && isString(v) {
		return t, true
	}
	return finish[T](v, true)
}
