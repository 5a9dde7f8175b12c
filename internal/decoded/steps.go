// Package decoded has the fast paths for searches and edits of decoded JSON: data that is made of
// map[string]any, []any and scalars. A reader of the general engine can skip it.
//
// Each function finds and checks all that it needs before it changes or calls anything. So it may
// give up at any time: it then reports false, and the call is left to the general engine. It gives
// only results that the engine would, and no errors of its own.
//
// Start in steps.go, at [StepFor], and go on to search.go and edit.go. A plain step is one that
// these fast paths can take. A row is a map in which an edit changes one key.
package decoded

import (
	"reflect"

	"github.com/safe/safe/internal/eval"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/syntax"
	"github.com/safe/safe/internal/value"
)

// A plain step is a string, an int, or one of these two, which branch. The fast paths take their
// steps as a []any, so the steps of a caller serve as they are. They give up at any other step.
type (
	// children is "*" or, if it has a test, a filter.
	children struct{ test test }

	// descent is ".." and a name.
	descent string
)

// StepFor returns the plain step that does what s does, or nil if there is none.
// A numeric token is taken for an index, so in a map it is left to a slower path.
func StepFor(s *eval.Segment) any {
	k := &s.Key
	switch {
	case s.Branches():
		return branchFor(s)
	case k.IsNegativePart():
		return nil
	case !k.IsIndex:
		return k.Name
	}
	if i, ok := k.Integer().(int); ok {
		return i
	}
	return nil
}

func branchFor(s *eval.Segment) any {
	sel := &s.Selectors[0].Syntax
	switch {
	case len(s.Selectors) > 1:
		return nil
	case s.Descend && isPlainName(sel):
		return descent(sel.Name)
	case s.Descend:
		return nil
	case sel.Kind == syntax.Wildcard:
		return children{}
	case sel.Kind != syntax.Filter:
		return nil
	}
	if test := testFor(sel.Filter); test != nil {
		return children{test}
	}
	return nil
}

// isPlainName reports whether sel is a name that can be nothing else, and is no work to compare.
func isPlainName(sel *syntax.Selector) bool {
	isName := sel.Kind == syntax.Name || sel.Kind == syntax.Token && !sel.Numeric && !sel.Foreign
	return isName && len(sel.Name) <= limit.ShortText
}

func branches(step any) bool {
	switch step.(type) {
	case children, descent:
		return true
	}
	return false
}

func isDescent(step any) bool {
	_, ok := step.(descent)
	return ok
}

// firstBranch returns the index of the first step that branches, or -1. It is a loop, as are the
// functions below, because on Go 1.23 slices.IndexFunc would make the caller's steps escape.
func firstBranch(steps []any) int {
	for i, step := range steps {
		if branches(step) {
			return i
		}
	}
	return -1
}

func hasBranch(steps []any) bool {
	return firstBranch(steps) >= 0
}

func hasDescent(steps []any) bool {
	for _, step := range steps {
		if isDescent(step) {
			return true
		}
	}
	return false
}

func arePlain(steps []any) bool {
	for _, step := range steps {
		switch step.(type) {
		case string, int, children, descent:
		default:
			return false
		}
	}
	return true
}

// AreSingular reports whether each of steps is a string or an int.
func AreSingular(steps []any) bool {
	return arePlain(steps) && !hasBranch(steps)
}

// Root returns the document that root is, or has the address of. It reports false for any other pointer.
func Root(root any) (any, bool) {
	if p, ok := root.(*any); ok && p != nil {
		return *p, true
	}
	if p, ok := root.(*map[string]any); ok && p != nil {
		return *p, true
	}
	if p, ok := root.(*[]any); ok && p != nil {
		return *p, true
	}
	return root, reflect.ValueOf(root).Kind() != reflect.Pointer
}

// follow takes steps that do not branch through what the decoders of JSON, YAML and TOML make.
// It returns nil if it cannot take them all.
func follow(x any, steps []any) any {
	for _, step := range steps {
		var child any
		var ok bool
		switch step := step.(type) {
		case string:
			if object, isObject := x.(map[string]any); isObject {
				child, ok = object[step]
			} else {
				child, ok = memberOfOther(x, step)
			}
		case int:
			list, isList := x.([]any)
			if isList && 0 <= step && step < len(list) {
				child, ok = list[step], true
			} else {
				child, ok = element(x, step)
			}
		}
		if !ok {
			return nil
		}
		x = child
	}
	return x
}

// memberOfOther returns a member of a map[any]any, or of a map[string]any under another name.
func memberOfOther(x any, name string) (any, bool) {
	if mapping, ok := x.(map[any]any); ok {
		child, ok := mapping[name]
		return child, ok
	}
	if reflect.ValueOf(x).Kind() != reflect.Map {
		return nil, false
	}
	object, _ := value.TypeOf(reflect.TypeOf(x)).Object(value.Of(x))
	child, ok := object[name]
	return child, ok
}

// element returns an element of a []any, or of TOML's []map[string]any.
func element(x any, index int) (any, bool) {
	switch list := x.(type) {
	case []any:
		if i, ok := Position(index, len(list)); ok {
			return list[i], true
		}
	case []map[string]any:
		if i, ok := Position(index, len(list)); ok {
			return list[i], true
		}
	}
	return nil, false
}

// Position returns the element that an index selects among n. A negative one counts from the end.
func Position(index, n int) (int, bool) {
	if index < 0 {
		index += n
	}
	return index, 0 <= index && index < n
}

// An outcome says how a step or a test has ended.
type outcome uint8

const (
	no outcome = iota
	yes
	unsure // only the engine can tell
)

// lookUp is follow for a value that a search has come to, where it matters why there is no result.
// It stops at the first step that is no string or int, and returns the steps from there on.
func lookUp(x any, steps []any) (_ any, rest []any, found outcome) {
	for i, step := range steps {
		switch step := step.(type) {
		case string:
			object, isObject := x.(map[string]any)
			if !isObject {
				return nil, nil, nameOutside(x)
			}
			child, ok := object[step]
			if !ok {
				return nil, nil, no
			}
			x = child
		case int:
			list, isList := x.([]any)
			if !isList && !isLeaf(x) {
				return nil, nil, unsure
			}
			j, ok := Position(step, len(list))
			if !ok {
				return nil, nil, no
			}
			x = list[j]
		default:
			return x, steps[i:], yes
		}
	}
	return x, nil, yes
}

// nameOutside returns the outcome of looking up a name in x, which is no map[string]any.
func nameOutside(x any) outcome {
	if _, isList := x.([]any); isList || isLeaf(x) {
		return no
	}
	return unsure
}

// isLeaf reports whether x is null, or a scalar in which no step finds anything.
func isLeaf(x any) bool {
	switch x.(type) {
	case nil, string, float64, bool:
		return true
	case map[string]any, []any:
		return false
	}
	t := value.TypeOf(reflect.TypeOf(x))
	return t.Scalar != value.NoScalar && t.IsLeaf()
}
