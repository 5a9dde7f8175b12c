package read

import (
	"reflect"

	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/shape"
	"github.com/safe/safe/internal/status"
)

// This file is the fast path for every value that can be read without calling a method.

// pathTyped is Path from args[i], the first step that hop did not take.
// If p is not nil, args are its hops.
func pathTyped[T any](x any, lax *shape.Rules, args []any, i int, p *Program, exprs Exprs, absent *bool) (t T, ok bool) {
	var rv reflect.Value
	var next int
	if p != nil {
		rv, next = p.through(reflect.ValueOf(x), i)
	} else {
		rv, next = throughLiterals(reflect.ValueOf(x), args, i)
	}
	if next == len(args) && next > i {
		if rv.Kind() == reflect.String {
			t, ok = shape.As[T](rv)
		} else {
			t, ok = convert.Typed[T](rv)
		}
		if ok {
			return t, true
		}
	} else if next+1 == len(args) && rv.Kind() == reflect.Map {
		if text, ok := any(&t).(*string); ok {
			if *text, ok = textIn(rv, args[next]); ok {
				return t, true
			}
		}
	} else if next < len(args) && lacks(rv, args[next], lax != nil, p != nil) {
		if absent != nil {
			*absent = p != nil || plain(args[next:])
		}
		return t, false
	}

	var v shape.Value
	fault, atRoot := status.OK, i == 0
	if i, fault = advance(&v, x, rv, next > i, args, next, p); fault == status.OK {
		if text, ok := any(&t).(*string); ok {
			if *text, ok = v.PlainText(); ok {
				return t, true
			}
		}
		if t, fault = convert.Quick[T](&v); fault == status.OK {
			return t, true
		}
	}
	if lax == nil && atRoot {
		lax = shape.RulesOf(x)
	}
	if lax != nil && fault != status.Nil {
		fault = status.Unsure
	}
	switch {
	case absent != nil:
		*absent = fault.Class().Absent() && (p != nil || plain(args[i:]))
	case fault == status.Unsure && p != &Invalid:
		return result[T](general(reflect.TypeFor[T](), &v, lax, args, i, p, exprs))
	}
	return t, false
}

// advance sets v to x or, if typed is set, to rv, and moves it along args from i. After
// each unusual step it goes back to the fast paths. It returns the first step that it
// did not take, and why.
func advance(v *shape.Value, x any, rv reflect.Value, typed bool, args []any, i int, p *Program) (int, status.Fault) {
	if typed {
		v.SetReflect(rv)
	} else {
		v.Set(x)
	}
	for i < len(args) {
		if !v.Shortcut(args[i]) {
			if fault := step(v, args[i], i, p); fault != status.OK {
				return i, fault
			}
		}
		if i++; i == len(args) {
			break
		}
		if j, ok := v.JSON(); ok {
			j, i = throughJSON(j, args, i)
			v.SetJSON(j)
			continue
		}
		if x, boxed := v.Boxed(); boxed {
			x, n := hop(x, args[i:])
			if v.Set(x); n < 0 {
				return i + ^n, status.NoKey
			}
			i += n
		}
		if i < len(args) {
			if rv, next := through(v.Typed(), args, i, p); next > i {
				v.SetReflect(rv)
				i = next
			}
		}
	}
	return i, status.OK
}

// step takes any one step, arg or else step i of p. It leaves v as it is if it cannot.
func step(v *shape.Value, arg any, i int, p *Program) status.Fault {
	parent, fault := *v, status.Unsure
	if p == nil && (isString(arg) || isInt(arg)) {
		fault = v.Literal(nil, arg, nil)
	} else if p != nil && p != &Invalid && !p.steps[i].Branches() && !p.steps[i].Anchors {
		_, fault = v.Step(nil, &p.steps[i].Key)
	} else if tokens, ok := arg.([]string); ok {
		for fault = status.OK; fault == status.OK && len(tokens) > 0; tokens = tokens[1:] {
			key := keys.Token(tokens[0])
			_, fault = v.Step(nil, &key)
		}
	}
	if fault == status.OK && v.Sealed() {
		fault = status.Unsure
	}
	if fault != status.OK {
		*v = parent
	}
	return fault
}

// throughJSON is through for JSON text.
func throughJSON(j rawjson.Value, args []any, i int) (rawjson.Value, int) {
	for ; i < len(args); i++ {
		child, ok := j.Child(args[i])
		if !ok {
			break
		}
		j = child
	}
	return j, i
}
