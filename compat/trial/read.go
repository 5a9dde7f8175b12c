package trial

import (
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"net"
	"net/netip"
	"reflect"
	"slices"
	"time"

	"github.com/safe/safe"
)

// Read makes random data and a path, and reads there with every function.
func Read(seed int) Report {
	m := newMaker(seed)
	data := m.root()
	w := m.extend(m.walk(data), oneOf(m, 0, 0, 0, 0, 0, 0, 1, 1, 2))
	p := m.path(w)

	r := reader{
		report: &Report{Path: view(p.steps), Traits: m.traits, Results: map[string]string{}},
		root:   m.rootToRead(data),
		path:   p,
	}
	r.report.Data = r.seen.show(r.root)
	m.noteSharing(&r.seen)

	if r.isStopped() {
		return *r.report
	}
	r.readUntyped()
	for _, target := range m.targetsFor(w.end) {
		target.read(&r)
	}
	r.report.Results["root"] = view(r.root) // A read changes nothing.
	return *r.report
}

// rootToRead returns the content of the variable data, or its address, perhaps as a lax root.
func (m *maker) rootToRead(data reflect.Value) any {
	data = m.perhapsPlainBytes(data)
	root := data.Interface()
	if m.oneIn(4) {
		root = data.Addr().Interface()
	}
	if m.oneIn(4) {
		m.traits["lax"] = true
		return safe.Lax(root)
	}
	return root
}

// A target is a type that a value is read as, or stored in.
type target struct {
	t          reflect.Type
	read       func(*reader)
	update     func(edit) error
	deleteFunc func(edit) error
}

func targetOf[T any]() target {
	return target{reflect.TypeFor[T](), readAs[T], updateAs[T], deleteAs[T]}
}

var targets = []target{
	targetOf[any](), targetOf[string](), targetOf[int](), targetOf[float64](), targetOf[bool](), // These are the common ones.
	targetOf[label](), targetOf[int8](), targetOf[uint8](), targetOf[int64](), targetOf[uint64](), targetOf[float32](), targetOf[json.Number](),
	targetOf[time.Duration](), targetOf[time.Time](), targetOf[slog.Level](), targetOf[fs.FileMode](),
	targetOf[netip.Addr](), targetOf[net.IP](), targetOf[id](), targetOf[option](), targetOf[spelled](), targetOf[sql.NullString](), targetOf[pair](),
	targetOf[size](), targetOf[consent](), targetOf[capitals](), targetOf[struct{ *spelled }](), targetOf[FileMode](), targetOf[wrongResults](), targetOf[wrongParameters](),
	targetOf[fmt.Stringer](), targetOf[record](), targetOf[*record](), targetOf[*string](), targetOf[*int](), targetOf[*time.Time](),
	targetOf[json.RawMessage](), targetOf[*safe.JSON](), targetOf[safe.JSON](), targetOf[column](),
	targetOf[[]byte](), targetOf[[]any](), targetOf[[]string](), targetOf[[]int](), targetOf[[]*int](), targetOf[[][]int](), targetOf[[2]int](),
	targetOf[map[string]any](), targetOf[map[string]string](), targetOf[map[int]any](), targetOf[map[any]any](), targetOf[map[id]int](),
	targetOf[map[int8]int](), targetOf[map[time.Duration]int](),
}

// targetsFor returns a few targets: any, a common one, any other, and the type of v.
func (m *maker) targetsFor(v reflect.Value) []target {
	chosen := []target{targets[0], oneOf(m, targets[1:5]...), oneOf(m, targets[5:]...)}
	v = indirect(v)
	own := slices.IndexFunc(targets, func(t target) bool { return v.IsValid() && t.t == v.Type() })
	if own >= 0 {
		chosen = append(chosen, targets[own])
	}
	return chosen
}

// A reader makes calls with one root and one path, and records what they give.
type reader struct {
	report *Report
	root   any
	path   path
	seen   viewer // It has seen the root, so it shows whether a result is a part of that or a copy.
	where  string // It ends the name of each result, if the report covers several roots.
}

// strictAndLax returns two readers of root, of which the second reads it under Lax.
func strictAndLax(report *Report, root any, steps []any, where string) []*reader {
	readers := []*reader{
		{report: report, root: root, path: path{steps: steps}, where: where},
		{report: report, root: safe.Lax(root), path: path{steps: steps}, where: where + ", lax"},
	}
	for _, r := range readers {
		r.seen.show(root)
	}
	return readers
}

func (r *reader) record(name string, call func() string) { r.report.record(name+r.where, call) }

// found returns the results of a call that reports whether it found a value.
func (r *reader) found(value any, ok bool) string {
	return fmt.Sprint(ok, " ", r.seen.showResult(value))
}

// checked returns the results of a call that gives an error.
func (r *reader) checked(value any, err error) string {
	return outcome(err) + " " + r.seen.showResult(value)
}

// isStopped reports whether the search ends at a limit. If so, nothing else is promised of it:
// the matches that come before the limit depend on how work is counted.
func (r *reader) isStopped() (stopped bool) {
	r.record("limit", func() string {
		_, err := safe.Collect[any](r.root, r.path.steps...)
		stopped = errors.Is(err, safe.ErrLimit)
		if stopped {
			return outcome(err)
		}
		return "none"
	})
	return stopped
}

// readUntyped calls the functions that have no type parameter, and follows the first places.
func (r *reader) readUntyped() {
	root, steps := r.root, r.path.steps
	r.record("Has", func() string { return fmt.Sprint(safe.Has(root, steps...)) })
	r.record("Len", func() string { return r.found(safe.Len(root, steps...)) })

	r.record("first places", func() string {
		var values []any
		for where := range safe.Matches[any](root, steps...) {
			values = append(values, safe.PathOr[any](root, "lost", where))
			if len(values) == 3 {
				break
			}
		}
		return r.seen.showResult(values)
	})
}

// readAs calls each function that gives a T.
func readAs[T any](r *reader) {
	root, steps := r.root, r.path.steps
	as := "[" + reflect.TypeFor[T]().String() + "]"
	def := defaultOf[T]()

	r.record("Path"+as, func() string { return r.found(safe.Path[T](root, steps...)) })
	r.record("PathOr"+as, func() string { return r.seen.showResult(safe.PathOr(root, def, steps...)) })
	r.record("PathOrElse"+as, func() string {
		return r.seen.showResult(safe.PathOrElse(root, func() T { return def }, steps...))
	})
	r.record("Require"+as, func() string { return r.checked(safe.Require[T](root, steps...)) })
	r.record("Optional"+as, func() string { return r.checked(safe.Optional(root, def, steps...)) })
	r.record("Collect"+as, func() string { return r.checked(safe.Collect[T](root, steps...)) })
	r.record("All"+as, func() string { return r.seen.showResult(slices.Collect(safe.All[T](root, steps...))) })

	r.record("Into"+as, func() string {
		variable := def
		err := safe.Into(&variable, root, steps...)
		return r.checked(variable, err)
	})
	r.record("Matches"+as, func() string { return r.seen.showResult(matchesOf[T](root, steps)) })

	if r.path.query != "" {
		r.record("Query"+as, func() string { return r.found(safe.Query[T](root, r.path.query)) })
		r.record("QueryOr"+as, func() string { return r.seen.showResult(safe.QueryOr(root, r.path.query, def)) })
	}
}

// matchesOf returns the path and the value of each match, in one list.
func matchesOf[T any](root any, steps []any) []any {
	var all []any
	for where, value := range safe.Matches[T](root, steps...) {
		all = append(all, where, value)
	}
	return all
}

// defaultOf returns a default that can be told from the zero value, if T is a common type.
func defaultOf[T any]() T {
	for _, value := range []any{"default", -99, -99.0, true} {
		if def, ok := value.(T); ok {
			return def
		}
	}
	var zero T
	return zero
}
