package trial

import (
	"math"
	"reflect"
	"slices"
	"strconv"

	"github.com/safe/safe"
)

// An otherID can be converted to an id, but not assigned to one.
type otherID [2]byte

// shortPaths returns one or two steps of every kind, with the names that the samples use.
func shortPaths() [][]any {
	paths := [][]any{{"a", "a"}, {"a", 0}, {0, "a"}, {0, 0}, {0, "key"}}

	for _, step := range []any{
		"a", "A", "b", "C", "c", "Key", "Value", "0", "1", "0.5", "null", "2024-06-01", " a", "a.b", "..a", "/a/0", "/a", "a[0]",
		0, 1, -1, 300, 1<<16 + 44, int64(1<<32 + 44), uint64(math.MaxUint64), 1.0, 0.1, 0.5, 300.0,
		nil, true, point{1, 2}, [2]byte{1, 2}, otherID{1, 2}, [1]any{nil},
		[]string{"a"}, []string{"C"}, []string{"0"}, []string{"1"}, []string{"-1"},
	} {
		paths = append(paths, []any{step})
	}

	for _, text := range []string{
		"/-", "*", "*.*", "*.a", "*[0]", "[:]", "['a',0]", "..*", "..a", "..C", "..Value", "..[0]", "..*[:]", "..*[0]", "[?@]", "[?@.a]", "[?@ == $[0]]",
		".#", `["#"]`, `a\.b`, `[?!match(@, "\\d")]`,
	} {
		paths = append(paths, []any{safe.MustParse(text)})
	}
	return paths
}

// Step reads and edits sample i by every short path.
func Step(i int) Report {
	sample := samples()[i]
	report := reportOn(sample)
	paths := shortPaths()

	for _, steps := range paths {
		where := " at " + view(steps)
		byValue := strictAndLax(report, sample, steps, where)
		byAddress := strictAndLax(report, addressOf(sample), steps, where+", by its address")
		for _, r := range slices.Concat(byValue, byAddress) {
			r.readBriefly()
		}
	}

	// The sample is made anew whenever an edit has changed it.
	for _, steps := range paths {
		for _, method := range []string{"Set", "Append", "Insert", "Delete", "Update", "DeleteFunc"} {
			where := " after " + method + " at " + view(steps)
			e := edit{steps: steps, method: method, values: []any{"new"}}
			if method == "Update" || method == "DeleteFunc" {
				e.function = &function{target: targetOf[any](), answers: []answer{amend, keep}}
			}

			e.root = sample
			if e.run(report, where) {
				sample = samples()[i]
			}

			e.root = addressOf(sample)
			if e.run(report, where+", by its address") {
				sample = samples()[i]
			}
		}
	}
	return *report
}

// readBriefly makes the fewest calls that show the matches, their paths and the error.
func (r *reader) readBriefly() {
	root, steps := r.root, r.path.steps
	r.record("Require", func() string { return r.checked(safe.Require[any](root, steps...)) })
	r.record("Has", func() string { return strconv.FormatBool(safe.Has(root, steps...)) })
	r.record("Len", func() string { return r.found(safe.Len(root, steps...)) })
	r.record("Matches", func() string { return r.seen.showResult(matchesOf[any](root, steps)) })
}

// addressOf returns a pointer to a new variable with the type and the value of x.
func addressOf(x any) any {
	if x == nil {
		return new(any)
	}
	return addressable(reflect.ValueOf(x)).Addr().Interface()
}
