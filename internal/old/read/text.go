package read

import (
	"reflect"

	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/old/convert"
	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/search"
	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/syntax"
)

// Query is Path for an expression that has not been parsed.
func Query[T any](root any, expr string) (t T, ok bool) {
	simple, pos, short := syntax.StartSimple(expr)
	if !short {
		return result[T](parseAndRead(reflect.TypeFor[T](), root, expr))
	}
	v, rules := unwrap(root)
	lax := rules != nil
	v, pos, found := scan(v, simple, expr, pos)
	if !found && !lax {
		return t, false
	} else if !found {
		return result[T](parseAndRead(reflect.TypeFor[T](), root, expr))
	} else if pos == len(expr) {
		if _, isText := v.(string); isText {
			t, ok = v.(T)
		} else {
			t, ok = convert.Boxed[T](v)
		}
		if ok {
			return t, true
		}
	}

	w := walk{v: shape.Of(v)}
	if w.scan(simple, expr, pos); w.fault == status.OK {
		if t, w.fault = convert.Quick[T](&w.v); w.fault == status.OK {
			w.end()
			return t, true
		}
	} else if w.fault == status.Unsure || lax {
		w.end()
		return result[T](parseAndRead(reflect.TypeFor[T](), root, expr))
	}
	return result[T](w.finish(reflect.TypeFor[T](), rules, nil, &Root, nil, nil))
}

// scan takes each step of expr from pos in decoded JSON, as soon as it is read. It returns
// the value reached and the first step that it did not take, or false for a miss. After
// that, the rest of the text does not matter: a malformed expression is a miss too.
func scan(v any, simple syntax.Simple, expr string, pos int) (_ any, _ int, ok bool) {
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
			return v, pos, true
		}
		if !ok {
			return nil, pos, false
		}
		pos = next
	}
	return v, pos, true
}

// scan is the function of that name for every value that can be read without calling a method.
func (w *walk) scan(simple syntax.Simple, expr string, pos int) {
	const safeDigits = 15 // With more, an index may be too large to parse.
	for pos < len(expr) && w.fault == status.OK {
		word, bracketed, next := simple.Next(expr, pos)
		key := keys.Token(word)
		if word == "" || bracketed && (!key.IsIndex || len(word) > safeDigits) {
			w.fault = status.Unsure
			return
		}
		key.IsName, key.Pointer, pos = !bracketed, simple.IsPointer(), next
		if _, w.fault = w.v.Step(nil, &key); w.fault == status.Unsure && w.borrow() {
			_, w.fault = w.v.Step(nil, &key)
		}
	}
	if w.fault == status.OK && w.v.Sealed() {
		w.fault = status.Unsure
	}
}

// parseAndRead is Query with no fast path.
func parseAndRead(want reflect.Type, root any, expr string) *reader {
	r := newReader(false)
	r.want(want)
	v, parses := r.start(root), false
	if r.steps, _, parses = search.Append(r.steps, expr); parses {
		r.first(&v, &Route{Steps: r.steps, text: true}, nil)
	}
	return r
}
