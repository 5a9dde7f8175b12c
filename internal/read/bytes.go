package read

import (
	"github.com/safe/safe/internal/eval"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/syntax"
	"github.com/safe/safe/internal/value"
)

// This file decides whether a root that is a plain []byte is a list of bytes, or JSON text.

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
