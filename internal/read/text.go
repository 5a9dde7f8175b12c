package read

import (
	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/search"
	"github.com/safe/safe/internal/shape"
	"github.com/safe/safe/internal/syntax"
)

// Query is Path for an expression that has not been parsed.
func Query[T any](root any, expr string) (t T, ok bool) {
	v, lax := unwrap(root)
	v, fault := scan(v, expr)
	if fault == shape.Unsure || fault != shape.OK && lax {
		return parseAndRead[T](root, expr)
	} else if fault != shape.OK {
		return t, false
	}
	if _, isText := v.(string); isText {
		t, ok = v.(T)
	} else {
		t, ok = convert.Boxed[T](v)
	}
	if ok {
		return t, true
	}
	end := shape.Of(v)
	if t, ok = convert.Quick[T](&end); ok {
		return t, true
	}
	return resume[T](&end, lax, &Root, 0)
}

// scan takes each step of expr in decoded JSON as soon as it is read. After a miss,
// the rest of the text does not matter: a malformed expression is a miss too.
func scan(v any, expr string) (any, shape.Fault) {
	simple, pos, ok := syntax.StartSimple(expr)
	if !ok {
		return nil, shape.Unsure
	}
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
			return nil, shape.Unsure
		}
		if !ok {
			return nil, shape.NoKey
		}
		pos = next
	}
	return v, shape.OK
}

// parseAndRead is Query with no fast path.
func parseAndRead[T any](root any, expr string) (t T, ok bool) {
	r := newReader(false)
	v := r.start(root)
	if r.steps, _, ok = search.Append(r.steps, expr); ok {
		t, ok = first[T](r, &v, &route{steps: r.steps, text: true}, nil)
	}
	r.release()
	return t, ok
}
