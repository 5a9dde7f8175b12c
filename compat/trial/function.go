package trial

import (
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"

	"github.com/safe/safe"
)

// This file holds the functions that Update and DeleteFunc are given.

// An answer is what such a function does with one value.
type answer string

const (
	keep    answer = "keep"
	replace answer = "replace" // for DeleteFunc, delete
	amend   answer = "amend"   // change one member of a decoded map or list; otherwise, as replace
	refuse  answer = "refuse"  // return an error; for DeleteFunc, keep
)

// errRefused is the error that the function of Update returns.
var errRefused = errors.New("refused by the function")

// A function stands for the argument of Update or DeleteFunc.
type function struct {
	target  target
	answers []answer // They are given in turn, again and again.

	calls []string // what it has been given
}

func (f *function) String() string { return fmt.Sprint("[", f.target.t, "] ", f.answers) }

// function returns a function that mostly suits the value v.
func (m *maker) function(v reflect.Value) *function {
	suitable := m.targetsFor(v)
	own := suitable[len(suitable)-1]
	f := &function{target: oneOf(m, targets[0], own, oneOf(m, suitable...))}
	for range 1 + m.IntN(3) {
		f.answers = append(f.answers, oneOf(m, keep, keep, replace, replace, replace, amend, amend))
	}
	if m.oneIn(15) {
		f.answers = append(f.answers, refuse)
	}
	return f
}

// answer notes a call with these arguments, and returns what to do.
func (f *function) answer(arguments ...any) answer {
	next := f.answers[len(f.calls)%len(f.answers)]
	f.calls = append(f.calls, view(arguments))
	return next
}

// updateAs calls Update with a function of T. What that puts in place of a value is the first
// value of the edit, or the zero value if that is no T.
func updateAs[T any](e edit) error {
	replacement, _ := e.values[0].(T)
	return safe.Update(e.root, func(old T) (T, error) {
		switch e.function.answer(old) {
		case keep:
			return old, nil
		case refuse:
			return replacement, errRefused
		case amend:
			if changed, ok := amended(old).(T); ok {
				return changed, nil
			}
		}
		return replacement, nil
	}, e.steps...)
}

// amended returns a copy of x with one member changed or added, or nil if x is no decoded map or list.
func amended(x any) any {
	switch x := x.(type) {
	case map[string]any:
		changed := map[string]any{}
		maps.Copy(changed, x)
		changed["a"] = "new"
		return changed
	case []any:
		return append(slices.Clone(x), "new")
	}
	return nil
}

// deleteAs calls DeleteFunc with a function of T.
func deleteAs[T any](e edit) error {
	return safe.DeleteFunc(e.root, func(where []any, value T) bool {
		answer := e.function.answer(where, value)
		return answer == replace || answer == amend
	}, e.steps...)
}
