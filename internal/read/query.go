package read

import (
	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/syntax"
	"github.com/safe/safe/internal/value"
)

// This file reads by an expression that has not been parsed. Its fast path takes each
// segment as soon as a [syntax.Simple] has read it. After a miss, the rest of the text does
// not matter, since a malformed expression is a miss too.

// Query is Path for the text of an expression.
func Query[T any](root any, text string) (T, bool) {
	simple, pos, isShort := syntax.StartSimple(text)
	if !isShort {
		return parseAndRead[T](root, text)
	}
	x, pos, code := scanDecoded(root, simple, text, pos)
	if code != status.OK {
		return queryMissed[T](root, text, code)
	}
	if pos < len(text) {
		return queryByCursor[T](root, x, simple, text, pos)
	}
	if _, isText := x.(string); isText {
		if result, ok := x.(T); ok {
			return result, true
		}
	}
	return convertFound[T](root, value.Of(x), 0, nil)
}

// queryByCursor is the rest of Query, which has come to x by the text before pos.
func queryByCursor[T any](root, x any, simple syntax.Simple, text string, pos int) (T, bool) {
	var c value.Cursor
	if isJSONBytes(root) && !textMaySuitBytes(simple, text, pos) {
		c.StartText(x)
	} else {
		c.Start(x)
	}
	code := scanOthers(&c, simple, text, pos)
	if code != status.OK {
		c.Release()
		return queryMissed[T](root, text, code)
	}
	result, ok := convertAt[T](&c, root, 0, nil)
	c.Release()
	return result, ok
}

// queryMissed is the rest of Query after a fast path has stopped with that code.
func queryMissed[T any](root any, text string, code status.Code) (T, bool) {
	if isSureMiss(root, code) {
		var zero T
		return zero, false
	}
	return parseAndRead[T](root, text)
}

// scanDecoded takes the segments of text from pos, as far as root is decoded JSON. It returns
// the value that it has come to, and where the next segment starts. The code is OK or NoKey.
func scanDecoded(root any, simple syntax.Simple, text string, pos int) (any, int, status.Code) {
	x := withoutLax(root)
	for pos < len(text) {
		word, bracketed, next := simple.Next(text, pos)
		var ok bool
		switch {
		case word != "" && !bracketed && isObject(x):
			x, ok = x.(map[string]any)[word]
		case word != "" && isArray(x):
			list := x.([]any)
			index, isIndex := number.Plain(word)
			i, inRange := index.Position(len(list))
			ok = isIndex && inRange && (!index.Neg || !simple.IsPointer())
			if ok {
				x = list[i]
			}
		default:
			return x, pos, status.OK
		}
		if !ok {
			return nil, pos, status.NoKey
		}
		pos = next
	}
	return x, pos, status.OK
}

func isObject(x any) bool {
	_, ok := x.(map[string]any)
	return ok
}

func isArray(x any) bool {
	_, ok := x.([]any)
	return ok
}

// safeDigits is the length up to which any index parses.
const safeDigits = 15

// scanOthers moves c along the segments of text from pos.
func scanOthers(c *value.Cursor, simple syntax.Simple, text string, pos int) status.Code {
	for pos < len(text) {
		word, bracketed, next := simple.Next(text, pos)
		k := keys.Token(word)
		if word == "" || bracketed && (!k.IsIndex || len(word) > safeDigits) {
			return status.Unsure
		}
		k.IsName = !bracketed
		k.Pointer = simple.IsPointer()
		code := c.Step(&k)
		if code != status.OK {
			return code
		}
		pos = next
	}
	return status.OK
}

// parseAndRead is Query with no fast path.
func parseAndRead[T any](root any, text string) (T, bool) {
	var result T
	r := newReader(root)
	_, ok := r.buf.Parse(text)
	if ok {
		var f failure.Failure
		result, f = firstAs[T](r, &r.buf, nil)
		ok = f.OK()
	}
	r.release()
	return result, ok
}
