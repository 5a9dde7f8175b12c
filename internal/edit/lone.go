package edit

import (
	"strings"

	"github.com/safe/safe/internal/eval"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file catches a path that was passed as a string, and so would be taken for one key.
// Real keys look like paths too, so only the data can tell: it lacks the key, and has the path.

// checkLoneString refuses steps that are one such string.
func (e *editor) checkLoneString(steps []any) *placeError {
	if len(steps) != 1 {
		return nil
	}
	text, _ := steps[0].(string)
	if !mayBePath(text) || e.hasMatch(e.path) {
		return nil
	}
	if !e.matchesIfSplit(text) && !e.matchesIfParsed(text) {
		return nil
	}
	return e.failStep(nil, link{key: &e.path.Segments[0].Key}, refusal(status.PathAsKey, nil))
}

// mayBePath reports whether text has a mark that could start a second segment.
func mayBePath(text string) bool {
	isPointer := strings.HasPrefix(text, "/") || strings.HasPrefix(text, "#/")
	return isPointer || strings.Contains(text, ".") || strings.Contains(text, "[")
}

// matchesIfSplit reports whether the parts between the dots of text lead to a value. They may
// do so where text does not parse, as with a space in a name.
func (e *editor) matchesIfSplit(text string) bool {
	if !strings.Contains(text, ".") {
		return false
	}
	var path eval.Path
	path.AddTokens(strings.SplitN(text, ".", limit.MaxDepth))
	return e.hasMatch(&path)
}

// matchesIfParsed reports whether text is an expression that goes below the children of the
// root, and has a match. One that stays among those, as /health does, is likely to be a key.
func (e *editor) matchesIfParsed(text string) bool {
	if e.op.makes() && isFormKey(text) {
		return false
	}
	var path eval.Path
	_, ok := path.Parse(text)
	if !ok || len(path.Segments) == 0 {
		return false
	}
	goesBelow := len(path.Segments) > 1 || path.Segments[0].Descend
	return goesBelow && e.hasMatch(&path)
}

// isFormKey reports whether text is a name and then only brackets, with no wildcard or filter.
// A form may well have both the keys ids and ids[0].
func isFormKey(text string) bool {
	name, brackets, hasBrackets := strings.Cut(text, "[")
	if !hasBrackets || name == "" || name == "$" || mayBePath(name) {
		return false
	}
	return !strings.Contains(brackets, "].") && !strings.ContainsAny(text, "*?")
}

// hasMatch reports whether a read would find a value at path, which has no Borrowed key.
func (e *editor) hasMatch(path *eval.Path) bool {
	found := false
	e.evaluator.SkipBadJSON = true
	f := e.evaluator.Run(e.root, path, nil, func(value.Node) eval.Verdict {
		found = true
		return eval.Stop
	})

	// This was no part of the edit, which must start afresh.
	e.evaluator.Reset()
	e.resolver.Branched = false
	e.resolver.CloseListings(0)
	e.resolver.Meter.Restart()
	return found || f.Code == status.Sealed && f.Segments == len(path.Segments)
}
