package read

import (
	"reflect"
	"strings"

	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/old/convert"
	"github.com/safe/safe/internal/syntax"
)

// This file is the fast path for an edit that sets a scalar where nothing has to be made
// but the last key.

// Overwrite does such an edit, and reports whether it has. If not, it has changed nothing.
func Overwrite(root any, args []any, exprs Exprs, value any) bool {
	if kind := reflect.ValueOf(value).Kind(); kind != reflect.String && kind != reflect.Bool && !number.IsNumber(kind) {
		return false
	}
	var p *Program
	if len(args) == 1 {
		args, p = Hops(args, exprs)
	}
	if len(args) == 0 {
		return false
	}

	v := root
	if pointer, ok := root.(*any); ok && pointer != nil {
		v = *pointer
	} else if pointer, ok := root.(*map[string]any); ok && pointer != nil {
		v = *pointer
	} else if rv := reflect.ValueOf(root); rv.Kind() == reflect.Pointer {
		return overwriteField(rv, args, p, value)
	} else if rv.Kind() == reflect.Struct {
		return false
	}
	last := len(args) - 1
	v, n := hop(v, args[:last])
	if n != last {
		return n >= 0 && p != nil && p.overwriteEach(v, n, value)
	}
	if object, ok := v.(map[string]any); ok && object != nil && isString(args[last]) {
		object[args[last].(string)] = value
		return true
	} else if list, ok := v.([]any); ok && isInt(args[last]) {
		if i := fromStart(args[last].(int), len(list)); uint(i) < uint(len(list)) {
			list[i] = value
			return true
		}
	}
	return false
}

// Hops returns args as the steps of a fast path, and the Program that they are of, if any.
// It returns none if an edit may refuse them as a guess.
func Hops(args []any, exprs Exprs) ([]any, *Program) {
	if len(args) != 1 {
		return args, nil
	} else if name, isName := args[0].(string); isName && strings.Contains(name, ".") {
		return nil, nil
	}
	switch p := exprs(0, -1); {
	case p == nil:
		return args, nil
	case p.guesses:
		return nil, nil
	default:
		return p.hops, p
	}
}

func overwriteField(root reflect.Value, args []any, p *Program, value any) bool {
	field, n := through(root, args, 0, p)
	if n < len(args) || !field.CanSet() {
		return false
	} else if rv := reflect.ValueOf(value); rv.Type() == field.Type() {
		field.Set(rv)
		return true
	}
	return convert.Overwrite(field, value)
}

// overwriteEach is Overwrite from step i, if that is a wildcard or a filter on the list v,
// and the other steps lead from each element to a key of an object.
func (p *Program) overwriteEach(v any, i int, value any) bool {
	step, sieve, last := &p.steps[i], p.sieve(i), len(p.hops)-1
	items, _ := v.([]any)
	name, isName := p.hops[last].(string)
	if !isName || step.Kind != syntax.Wildcard && sieve == nil || step.Descend || step.More {
		return false
	}
	var room [1024]map[string]any // Most lists then need no allocation.
	objects := room[:0]
	for _, item := range items {
		if sieve != nil {
			if passes, sure := sieve(item); !sure {
				return false
			} else if !passes {
				continue
			}
		}
		n := 0
		if i+1 < last {
			item, n = hop(item, p.hops[i+1:last])
		}
		object, _ := item.(map[string]any)
		if object == nil || i+1+n != last {
			return false
		}
		objects = append(objects, object)
	}
	for _, object := range objects {
		object[name] = value
	}
	return len(objects) > 0
}
