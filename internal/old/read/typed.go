package read

import (
	"reflect"

	"github.com/safe/safe/internal/old/convert"
	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/rawjson"
)

// This file is the fast path for every path that does not branch.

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
		if text, isText := any(&t).(*string); isText && rv.Type() == reflect.TypeFor[string]() {
			*text = rv.String()
			return t, true
		} else if t, ok = convert.Typed[T](rv); ok {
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

	w := walk{next: next, mayCall: absent == nil && lax == nil}
	if next > i {
		w.v.SetReflect(rv)
	} else {
		w.v.Set(x)
	}
	if lax != nil && i < len(args) && isObject(x) { // hop has found no such key.
		w.fault = status.Unsure
	} else if w.advance(args, p); w.fault == status.OK {
		if text, ok := any(&t).(*string); ok && w.text(text) {
			return t, true
		} else if t, w.fault = convert.Quick[T](&w.v); w.fault == status.OK || w.fault == status.Mismatch && w.mayCall {
			w.end()
			return t, w.fault == status.OK
		}
	}
	if lax == nil && i == 0 {
		lax = shape.RulesOf(x)
	}
	return result[T](w.finish(reflect.TypeFor[T](), lax, args, p, exprs, absent))
}

// A walk goes along steps that do not branch, and sets up only what they turn out to need.
type walk struct {
	v       shape.Value
	next    int          // the first step that it has not taken
	fault   status.Fault // why
	mayCall bool         // the methods of a container
	r       *reader      // once it has
	doc     *rawjson.Doc // a RawMessage that it has gone into
}

// advance takes the rest of args. After each unusual step it goes back to the fast paths.
func (w *walk) advance(args []any, p *Program) {
	v := &w.v
	for w.next < len(args) {
		if v.Shortcut(args[w.next]) {
			w.next++
		} else if !isString(args[w.next]) && !isInt(args[w.next]) || !w.borrow() { // Another step may be none at all.
			if w.step(args[w.next], p); w.fault != status.OK {
				return
			}
			w.next++
		}
		if w.next == len(args) {
			break
		}
		if j, ok := v.JSON(); ok {
			j, w.next = throughJSON(j, args, w.next)
			if v.SetJSON(j); w.next < len(args) && (j.Kind() == rawjson.Object && isString(args[w.next]) || j.Kind() == rawjson.Array && isInt(args[w.next])) {
				w.fault = status.NoKey
				return
			}
			continue
		}
		if x, boxed := v.Boxed(); boxed {
			x, n := hop(x, args[w.next:])
			if v.Set(x); n < 0 {
				w.next, w.fault = w.next+^n, status.NoKey
				return
			}
			w.next += n
		}
		if w.next < len(args) {
			if rv, next := through(v.Typed(), args, w.next, p); next > w.next {
				v.SetReflect(rv)
				w.next = next
			}
		}
	}
}

// text ends the walk if it has found a plain string, and stores that.
func (w *walk) text(dst *string) (ok bool) {
	if j, isJSON := w.v.JSON(); isJSON && j.Doc == w.doc && j.Kind() == rawjson.String {
		*dst, ok = j.Text(), true
	} else {
		*dst, ok = w.v.PlainText()
	}
	if ok {
		w.end()
	}
	return ok
}

// borrow moves w into a small RawMessage, and reports whether it has.
func (w *walk) borrow() bool {
	if w.doc != nil {
		return false
	}
	w.doc = w.v.Borrow()
	return w.doc != nil
}

// step takes any one step, arg or else the next of p. It leaves w.v as it is if it cannot.
func (w *walk) step(arg any, p *Program) {
	v, parent := &w.v, w.v
	var c *shape.Context
	if w.mayCall && v.HasMethods() {
		if w.r == nil {
			w.r = newReader(false)
		}
		c = &w.r.Context
	}
	if w.fault = status.Unsure; p == nil && (isString(arg) || isInt(arg)) {
		w.fault = v.Literal(c, arg, nil)
	} else if p != nil && p != &Invalid && !p.steps[w.next].Branches() && !p.steps[w.next].Anchors {
		_, w.fault = v.Step(c, &p.steps[w.next].Key)
	} else if tokens, ok := arg.([]string); ok {
		for w.fault = status.OK; w.fault == status.OK && len(tokens) > 0; tokens = tokens[1:] {
			key := keys.Token(tokens[0])
			_, w.fault = v.Step(nil, &key)
		}
	}
	if w.fault == status.OK && v.Sealed() {
		w.fault = status.Unsure
	}
	if w.fault != status.OK {
		*v = parent
	}
}

// finish ends a walk that has not found a want. If the general way still may, it goes on
// by that, and returns the reader.
func (w *walk) finish(want reflect.Type, lax *shape.Rules, args []any, p *Program, exprs Exprs, absent *bool) *reader {
	if lax != nil && w.fault != status.Nil {
		w.fault = status.Unsure
	}
	if absent != nil {
		*absent = w.fault.Class().Absent() && (p != nil || plain(args[w.next:]))
	}
	if absent != nil || w.fault != status.Unsure || p == &Invalid {
		w.end()
		return nil
	}
	if w.r == nil {
		w.r = newReader(false)
	}
	if w.doc != nil {
		w.r.Adopt(w.doc)
	}
	return w.r.general(want, &w.v, lax, args, w.next, p, exprs)
}

// end gives back what w has set up.
func (w *walk) end() {
	if w.doc != nil {
		w.doc.Release()
	}
	if w.r != nil {
		w.r.release()
	}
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
