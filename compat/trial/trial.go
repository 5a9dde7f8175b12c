// Package trial calls the library on seeded data, and writes down all that a caller could
// see. It is compiled once with the working tree and once with the last release, so each
// makes its own copy of the same data, and the two reports can be compared as text.
//
// [Read] and [Edit] make random data (data.go) and a path that mostly fits it (walk.go).
// [Convert], [Compare], [Store] and [Step] leave nothing to chance: they try one of the values
// in samples.go with every type, every other sample, or every kind of step. [Nest] tries the
// limit on depth. view.go turns values into text.
package trial

import (
	"errors"
	"fmt"
	"strings"

	"github.com/safe/safe"
)

// A Report is what one trial did, and what came of it.
type Report struct {
	Data string // the root, before any call
	Path string // the steps, and for an edit its method and values

	// Traits names what the trial involves, such as "pairs", "filter" or "shared".
	Traits map[string]bool

	// Results holds what each call gave, under a name such as "Require[int]".
	Results map[string]string

	// Edits has a note on each edit, under the name of its results less the first word.
	// These are not compared, but help to tell a correction from a break.
	Edits map[string]Note
}

// A Note says more about one edit than is promised of it.
// It is an alias, so that the reports of two versions have one underlying type.
type Note = struct {
	Call    string // the steps, the method, its values and its function
	Root    string // before the edit
	Message string // of its error
	Changed bool
	Decoded string // the root afterwards, if that is JSON text
}

// OK is the result of a call whose error is nil.
const OK = "ok"

var sentinels = []struct {
	name string
	err  error
}{
	{"ErrNotFound", safe.ErrNotFound},
	{"ErrNil", safe.ErrNil},
	{"ErrType", safe.ErrType},
	{"ErrRange", safe.ErrRange},
	{"ErrSyntax", safe.ErrSyntax},
	{"ErrLimit", safe.ErrLimit},
}

// sentinelOf names the sentinel that err wraps, or each of them if it wraps several.
func sentinelOf(err error) string {
	if err == nil {
		return OK
	}

	var names []string
	for _, s := range sentinels {
		if errors.Is(err, s.err) {
			names = append(names, s.name)
		}
	}
	return strings.Join(names, "+")
}

// outcome returns all that is promised of an error, which its wording is not.
func outcome(err error) string {
	if errors.Is(err, errRefused) {
		return err.Error()
	}
	parts := []string{sentinelOf(err)}

	if e, ok := errors.AsType[*safe.PathError](err); ok {
		parts = append(parts, "Path", e.Path)
		// Where a limit is passed depends on how work is counted, which may change.
		if !errors.Is(err, safe.ErrLimit) {
			parts = append(parts, "At", e.At)
		}
	}

	if _, ok := errors.AsType[refusal](err); ok {
		parts = append(parts, "with its cause")
	}
	return strings.Join(parts, " ")
}

// record notes what call returns. A panic is a result too, since one in a method of the
// data is to pass through the library.
func (r *Report) record(name string, call func() string) {
	defer func() {
		if p := recover(); p != nil {
			r.Results[name] = fmt.Sprint("panic: ", p)
		}
	}()
	r.Results[name] = call()
}
