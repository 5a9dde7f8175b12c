package decoded

import (
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/reuse"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// Collect returns each match of steps, which branch, as a T.
func Collect[T any](root any, steps []any) ([]T, bool) {
	if !isQuick(reflect.TypeFor[T]()) {
		return nil, false
	}
	s := newSearch()
	defer s.release()
	ok := s.run(root, steps)
	if !ok || len(s.matches) == 0 {
		return nil, ok
	}

	matches := make([]T, 0, len(s.matches))
	for _, x := range s.matches {
		if x == nil && reflect.TypeFor[T]() != reflect.TypeFor[any]() {
			continue // It is absent.
		}
		match, ok := as[T](x)
		if !ok && x != nil {
			return nil, false
		}
		matches = append(matches, match)
	}
	if len(matches) == 0 {
		return nil, true
	}
	return matches, true
}

// as returns x as a T, if that is plain.
func as[T any](x any) (T, bool) {
	switch x.(type) {
	case string, float64, bool:
		if result, ok := x.(T); ok {
			return result, true
		}
	}
	result, code := convert.Quick[T](value.Of(x))
	return result, code == status.OK
}

// isQuick reports whether convert.Quick makes a t of the values that suit it. For any other type,
// a search would be made only to give up at its end.
func isQuick(t reflect.Type) bool {
	switch t {
	case reflect.TypeFor[any](), reflect.TypeFor[map[string]any](), reflect.TypeFor[[]any]():
		return true
	}
	info := value.TypeOf(t)
	return info.Scalar != value.NoScalar && !info.Codec.UnmarshalsText()
}

// maxDepth is more than a document has, and so ends a cycle early.
const maxDepth = 200

// A search gathers the matches of plain steps, in the order of the evaluator.
type search struct {
	matches []any

	// If forEdit is set, a descent gathers each map that has its name, and not the member.
	// It gathers nothing below that member, since an edit leaves that alone.
	forEdit, isBelowMatch bool

	lists   [][]any  // for Append, that of each row
	members []member // a stack, with those of each map that the search is in
	depth   int
	meter   limit.Meter
}

type member struct {
	name  string
	value any
}

var searches sync.Pool

func newSearch() *search {
	s, ok := searches.Get().(*search)
	if !ok {
		s = new(search)
	}
	s.meter.Start(limit.Default)
	return s
}

func (s *search) release() {
	*s = search{matches: reuse.Slice(s.matches), lists: reuse.Slice(s.lists), members: reuse.Slice(s.members)}
	searches.Put(s)
}

// run gathers the matches of steps in root.
func (s *search) run(root any, steps []any) bool {
	x, ok := Root(root)
	first := firstBranch(steps)
	if !ok || first < 0 || !arePlain(steps) {
		return false
	}

	// Up to the first branch, a step that finds nothing is an error, and so is a leaf.
	x = follow(x, steps[:first])
	return !isLeaf(x) && s.branch(x, steps[first:])
}

// walk gathers the matches of steps in each of values, which lie after a branch.
func (s *search) walk(values, steps []any) bool {
	if len(steps) == 0 {
		s.matches = append(s.matches, values...)
		return true
	}
	for _, x := range values {
		x, rest, found := lookUp(x, steps)
		switch {
		case found == no:
		case found == unsure:
			return false
		case len(rest) == 0:
			s.matches = append(s.matches, x)
		case !s.branch(x, rest):
			return false
		}
	}
	return true
}

// branch is walk for steps of which the first branches.
func (s *search) branch(x any, steps []any) bool {
	if s.depth == maxDepth {
		return false
	}
	s.depth++
	var ok bool
	switch container := x.(type) {
	case []any:
		ok = s.count(x, len(container), costOfChild(steps)) && s.inList(container, steps)
	case map[string]any:
		ok = s.count(x, len(container), costOfChild(steps)) && s.inObject(container, steps)
	default:
		ok = isLeaf(x)
	}
	s.depth--
	return ok
}

// costOfChild returns the work of taking steps in one child. That may be a match, unless it is
// only searched by a descent.
func costOfChild(steps []any) int {
	if isDescent(steps[0]) {
		return 1
	}
	return limit.Keep + len(steps)
}

// count counts the given work for each of the n children of x. It reports false if a long
// search meets x again, as only the evaluator remembers where it has found nothing.
func (s *search) count(x any, n, each int) bool {
	s.meter.SpendEach(n, each)
	if n > 1 && s.meter.InDebt() && !s.earn(x, n) {
		return false
	}
	return s.meter.Check() == status.OK
}

// earn gets the credit for the container x, and reports whether it is new.
func (s *search) earn(x any, size int) bool {
	v := reflect.ValueOf(x)
	if v.Kind() == reflect.Slice {
		return s.meter.EarnSpan(v, x, size)
	}
	return s.meter.Earn(limit.IDOf(v), x, 2*size) // a key and a value
}

func (s *search) inList(list, steps []any) bool {
	if step, ok := steps[0].(children); ok && step.test == nil {
		return s.walk(list, steps[1:])
	}
	for _, child := range list {
		if !s.inChild(child, steps) {
			return false
		}
	}
	return true
}

// inChild goes on with steps in a child of the container that the first of them branches in.
func (s *search) inChild(child any, steps []any) bool {
	step, isChildren := steps[0].(children)
	if !isChildren {
		return isLeaf(child) || s.branch(child, steps)
	}
	if step.test != nil {
		passes := step.test(child)
		if passes != yes {
			return passes == no
		}
	}
	return s.walk([]any{child}, steps[1:])
}

func (s *search) inObject(object map[string]any, steps []any) bool {
	name, descends := steps[0].(descent)
	ok := true
	start := len(s.members)
	for key, child := range object {
		s.meter.Spend(limit.TextCost(len(key)))
		isMatch := descends && key == string(name)
		if isMatch {
			s.meter.Spend(limit.Keep + len(steps))
		}
		if isMatch && s.forEdit {
			ok = s.atRow(object, child, steps)
			continue
		}
		if isMatch {
			ok = s.walk([]any{child}, steps[1:])
		}
		if !descends || !isLeaf(child) {
			s.members = append(s.members, member{key, child})
		}
	}

	end := len(s.members)
	if end-start > 1 {
		slices.SortFunc(s.members[start:], func(a, b member) int { return strings.Compare(a.name, b.name) })
	}
	for i := start; ok && i < end; i++ {
		ok = s.inChild(s.members[i].value, steps)
	}
	clear(s.members[start:])
	s.members = s.members[:start]
	return ok
}

// atRow gathers row, whose member match is to be edited. It still looks through that, where the
// evaluator might meet a cycle or malformed text.
func (s *search) atRow(row map[string]any, match any, steps []any) bool {
	wasBelowMatch := s.isBelowMatch
	if !wasBelowMatch {
		s.matches = append(s.matches, row)
	}
	s.isBelowMatch = true
	ok := s.inChild(match, steps)
	s.isBelowMatch = wasBelowMatch
	return ok
}
