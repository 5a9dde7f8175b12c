package trial

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/safe/safe"
)

// maxDepth is the limit on nesting. Unlike that on work, it is promised exactly.
const maxDepth = 10_000

// depths lies on both sides of the limit, however the root and the leaf are counted.
var depths = []int{maxDepth - 2, maxDepth - 1, maxDepth, maxDepth + 1, maxDepth + 2}

// Depths is the number of trials that [Nest] has.
var Depths = len(depths)

// nested is a type to which lists of any depth convert.
type nested []nested

// Nest reads and edits data that is about as deep as the limit allows.
// It records only sentinels, since the data and the paths are long.
func Nest(i int) Report {
	depth := depths[i]
	report := Report{Data: fmt.Sprint("depth ", depth), Results: map[string]string{}}

	calls := deepCalls(depth)
	for name, newRoot := range deepRoots(depth) {
		for call, run := range calls {
			report.record(call+" in "+name, func() string { return sentinelOf(run(newRoot())) })
		}
	}
	return report
}

// deepRoots returns ways to make data with depth containers inside each other.
func deepRoots(depth int) map[string]func() any {
	wrapped := func(wrap func(any) any) func() any {
		return func() any {
			var v any = []any{}
			for range depth - 1 {
				v = wrap(v)
			}
			return v
		}
	}

	return map[string]func() any{
		"lists":    wrapped(func(v any) any { return []any{v} }),
		"maps":     wrapped(func(v any) any { return map[int]any{0: v} }),
		"structs":  wrapped(func(v any) any { return &Extra{C: v} }),
		"pointers": wrapped(func(v any) any { return &v }),
		"text":     func() any { return json.RawMessage(strings.Repeat("[", depth) + strings.Repeat("]", depth)) },
	}
}

func deepCalls(depth int) map[string]func(root any) error {
	search := safe.MustParse("..x")
	toBottom := slices.Repeat([]any{0}, depth-1)
	pastBottom := slices.Repeat([]any{0}, depth)

	return map[string]func(any) error{
		"search":                  func(root any) error { return errorOf(safe.Collect[any](root, search)) },
		"convert":                 func(root any) error { return errorOf(safe.Require[nested](root)) },
		"read":                    func(root any) error { return errorOf(safe.Require[[]any](root, toBottom...)) },
		"Set":                     func(root any) error { return safe.Edit(&root, pastBottom...).Set(1) },
		"Append":                  func(root any) error { return safe.Edit(&root, toBottom...).Append([]any{}) },
		"Insert":                  func(root any) error { return safe.Edit(&root, pastBottom...).Insert([]any{}) },
		"Update":                  func(root any) error { return safe.Update(&root, unchanged, search) },
		"DeleteFunc":              func(root any) error { return safe.DeleteFunc(&root, always, search) },
		"Delete":                  func(root any) error { return safe.Edit(&root, search).Delete() },
		"Delete of a lone string": func(root any) error { return safe.Edit(map[string]any{"a": root}, "..x").Delete() },
		"store":                   func(value any) error { return safe.Edit(new(any)).Set(value) },
		"store in text":           func(value any) error { return safe.Edit(new(json.RawMessage)).Set(value) },
	}
}

func unchanged(x any) (any, error) { return x, nil }

func always([]any, any) bool { return true }

func errorOf[T any](_ T, err error) error { return err }
