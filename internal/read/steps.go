package read

import (
	"reflect"

	"github.com/safe/safe/internal/decoded"
	"github.com/safe/safe/internal/eval"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/syntax"
	"github.com/safe/safe/internal/value"
)

// This file turns the steps of a call, and the text of an expression, into a path.

// An Expr is a parsed expression. It is safe for concurrent use.
type Expr struct {
	path eval.Path

	// plain has, for each segment, the step that does the same in decoded JSON, or nil
	// if there is none; see [decoded.StepFor].
	plain []any
}

// Exprs finds the expressions among the steps of one call. It returns that of step i or,
// if j is not negative, of member j of that []any step. It returns nil for a step that is
// no expression, and &Invalid for a nil one.
//
// Package safe declares the type of an expression, so only it can tell. A type parameter
// would serve too, but would link the parser into every program.
type Exprs func(i, j int) *Expr

var (
	// Root selects the root.
	Root = Expr{path: eval.Path{FromText: true}}

	// Invalid suits no value.
	Invalid = Expr{plain: []any{nil}}
)

// Compile parses an expression. It returns nil if that is malformed.
func Compile(text string) (*Expr, syntax.Error) {
	expr := new(Expr)
	expr.path.Grow(syntax.Estimate(text))
	err, ok := expr.path.Parse(text)
	if !ok {
		return nil, err
	}
	expr.plain = make([]any, len(expr.path.Segments))
	for i := range expr.plain {
		expr.plain[i] = decoded.StepFor(&expr.path.Segments[i])
	}
	if meant := syntax.Respell(text); meant != "" {
		expr.path.Hint = syntax.DidYouMean(meant)
	}
	return expr, err
}

// Path returns the segments of e, which the caller must not change.
func (e *Expr) Path() *eval.Path {
	return &e.path
}

// Plain returns the same for decoded JSON: a plain step or nil for each segment.
func (e *Expr) Plain() []any {
	return e.plain
}

// PathOf returns the path of steps: that of an expression, if that is the only step, and
// otherwise buf, which must be empty. It does not let the steps escape.
func PathOf(buf *eval.Path, steps []any, exprs Exprs) *eval.Path {
	if len(steps) == 1 {
		expr := exprs(0, -1)
		if expr != nil && expr != &Invalid {
			return &expr.path
		}
	}
	buf.Grow(len(steps))
	for i, step := range steps {
		group, isGroup := step.([]any)
		expr := exprs(i, -1)
		switch {
		case isGroup:
			addGroup(buf, group, i, exprs)
		case isKey(step, expr):
			buf.AddKey(keys.Copy(step, i))
		default:
			addOther(buf, step, expr)
		}
	}
	return buf
}

// KeptPathOf is PathOf for a call that gives its steps back with each match. It borrows no key,
// and so lets the steps escape.
func KeptPathOf(buf *eval.Path, steps []any, exprs Exprs) *eval.Path {
	path := PathOf(buf, steps, exprs)
	for i := range path.Segments {
		s := &path.Segments[i]
		if s.Key.Borrowed {
			s.Key = keys.Keep(steps[s.Key.Arg])
		}
	}
	return path
}

// addGroup appends the members of step i. They are on the heap already, and need no copy.
func addGroup(path *eval.Path, group []any, i int, exprs Exprs) {
	path.Grow(len(group))
	for j, step := range group {
		expr := exprs(i, j)
		if isKey(step, expr) {
			path.AddKey(keys.Keep(step))
		} else {
			addOther(path, step, expr)
		}
	}
}

// isKey reports whether step can be a name, an index or a key. If it is an expression, that is expr.
func isKey(step any, expr *Expr) bool {
	if isString(step) || isInt(step) {
		return true
	}
	return expr == nil && step != nil && keys.Hashable(reflect.ValueOf(step))
}

// addOther appends a step that is no key: tokens, the expression expr, or one that is bad.
func addOther(path *eval.Path, step any, expr *Expr) {
	tokens, isTokens := step.([]string)
	switch {
	case isTokens:
		path.AddTokens(tokens)
	case expr != nil && expr != &Invalid:
		path.AddPath(&expr.path)
	default:
		path.AddBad(reflect.TypeOf(step))
	}
}

// The steps also decide whether a root that is a plain []byte is a list of bytes, or JSON text.

// chooseRoot makes the root JSON text, if it starts as that and path is not meant for bytes.
func (r *reader) chooseRoot(path *eval.Path) {
	bytes := r.jsonBytes()
	if bytes != nil && !path.SuitsBytes() {
		r.root = r.resolver.AsText(bytes)
	}
}

// jsonBytes returns the root if it is plain bytes that start as JSON does, and otherwise nil.
func (r *reader) jsonBytes() []byte {
	root, _ := r.root.Interface()
	bytes, ok := value.RootBytes(root)
	if !ok || !value.StartsAsJSON(bytes) {
		return nil
	}
	return bytes
}

// The rest is the same rule for the fast paths, which have no segments. What they do not take
// for text is left to the evaluator.

// isJSONBytes reports whether root is a []byte, or the address of one, that starts as JSON does.
func isJSONBytes(root any) bool {
	switch root := withoutLax(root).(type) {
	case []byte:
		return value.StartsAsJSON(root)
	case *[]byte:
		return root != nil && value.StartsAsJSON(*root)
	}
	return false
}

// maySuitBytes reports whether steps may be no more than one index. If they are an expression,
// that is expr.
func maySuitBytes(steps []any, expr *Expr) bool {
	if expr != nil {
		return expr.path.SuitsBytes()
	}
	segments := 0
	for _, step := range steps {
		switch step := step.(type) {
		case string:
			return false
		case int:
			segments++
		case []string:
			segments += len(step)
		}
	}
	return segments <= 1
}

// textMaySuitBytes is maySuitBytes for an expression, whose first segment is at pos.
func textMaySuitBytes(simple syntax.Simple, text string, pos int) bool {
	word, _, next := simple.Next(text, pos)
	return next == len(text) && (word == "-" || keys.Token(word).IsIndex)
}
