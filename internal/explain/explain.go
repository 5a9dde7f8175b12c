// Package explain says in words why a read or an edit failed. It names types, keys and
// lengths, but never a stored value.
//
// It imports eval, failure, lax and value. Start at [Describe]; the words are in messages.go.
package explain

import (
	"strconv"
	"strings"

	"github.com/safe/safe/internal/eval"
	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/syntax"
	"github.com/safe/safe/internal/value"
)

// A Report is all that an error holds. Unlike a Failure, it outlasts its call.
type Report struct {
	Class    status.Class
	Path, At string
	Text     string
	Cause    error // never printed, as it may hold a stored value
}

// HintBudget is the work that it is worth doing for a hint.
var HintBudget = limit.Budget{Fixed: 1 << 13, Grace: 1 << 13}

// Describe returns the report for f, with which e has just failed on path.
func Describe(e *eval.Evaluator, path *eval.Path, f *failure.Failure) *Report {
	e.Resolver.Meter.Start(HintBudget)
	report := &Report{Class: f.Code.Class(), Path: writeSegments(e, path.Segments), Cause: f.Cause}
	d := describer{resolver: e.Resolver, path: path, failure: f}
	switch {
	case f.Segments == 0:
		report.At = writeLocations(f.At)
	case f.Segments < len(path.Segments):
		report.At = writeSegments(e, path.Segments[:f.Segments])
	default:
		report.At = report.Path
	}
	d.found, d.foundType, _ = e.Resolver.Indirect(f.Found)
	report.Text = d.text()
	return report
}

// NoDestination returns the report of a read by path that has nowhere to store its value.
func NoDestination(path *eval.Path) *Report {
	text := writeSegments(new(eval.Evaluator), path.Segments)
	return &Report{Class: status.WrongType, Path: text, At: text, Text: "the destination is nil"}
}

// A describer writes the text for one failure.
type describer struct {
	resolver *value.Resolver
	path     *eval.Path
	failure  *failure.Failure

	// What was found, after Indirect. There is no type for a null.
	found     value.Node
	foundType *value.Type
}

// text returns the message, and then each hint that applies.
func (d *describer) text() string {
	f := d.failure
	var b strings.Builder
	b.Grow(128)
	if f.InValue {
		b.WriteString("in the value: ")
	}

	advice := d.advice()
	if advice != "" {
		d.fill(&b, mismatch)
		b.WriteString(" (" + advice + ")")
		return b.String()
	}
	d.fill(&b, d.message())
	b.WriteString(d.hint())
	isAtStep := f.Segments > 0 || d.key().Foreign
	if isAtStep && f.Want == nil && !f.Code.Final() {
		b.WriteString(d.path.Hint)
	}
	b.WriteString(laxHints[f.Lax])
	return b.String()
}

// message returns the words for the failure, in which the blanks are still to be filled.
func (d *describer) message() string {
	f := d.failure
	if f.Code == status.Nil {
		return d.nilMessage()
	}
	m := messages[f.Code]
	if f.Op == failure.Edit && m.edit != "" {
		return m.edit
	}
	return m.text
}

// nilMessage says where the nil is, if what was found is not plainly one.
func (d *describer) nilMessage() string {
	f, t := d.failure, d.foundType
	switch {
	case t == nil:
		return mismatch
	case f.Want != nil && t.IsBytes:
		return mismatch + ": it is nil"
	case f.Want != nil:
		return mismatch
	case d.resolver.Lax && t.IsWrapper() && !t.HasField(d.step().Name):
		return "found {found}, which is read as null"
	}
	return "found a nil embedded field on the way through {found}"
}

// fill writes message to b, with its blanks filled in.
func (d *describer) fill(b *strings.Builder, message string) {
	for {
		before, rest, ok := strings.Cut(message, "{")
		b.WriteString(before)
		if !ok {
			return
		}
		var blank string
		blank, message, _ = strings.Cut(rest, "}")
		b.WriteString(d.blank(blank))
	}
}

// blank returns the words for one blank in a message.
func (d *describer) blank(name string) string {
	f := d.failure
	switch name {
	case "found":
		if f.InKey {
			return "key of type " + nameOf(f.Found)
		}
		return nameOf(d.foundForMessage())
	case "want":
		if f.Want != nil {
			return typeName(f.Want)
		}
		return d.wantedByStep()
	case "type":
		return typeName(f.Want)
	case "length":
		children, _ := d.resolver.Children(d.found, d.foundType, keys.Trusted)
		return strconv.Itoa(children.Len())
	case "json":
		return d.resolver.JSONError.String()
	case "step":
		return describeBadStep(d.key().Type)
	}
	return "{" + name + "}" // It is Go code, such as []any{key}.
}

// foundForMessage returns the container that a step has failed in, or else the value as it was met.
func (d *describer) foundForMessage() value.Node {
	if d.failure.Want == nil {
		return d.found
	}
	return d.failure.Found
}

// segment returns the segment that failed, or nil if the failure is at a value.
func (d *describer) segment() *eval.Segment {
	if d.failure.Segments == 0 {
		return nil
	}
	return &d.path.Segments[d.failure.Segments-1]
}

// key returns that of the step that failed. It is the zero Key if there is none.
func (d *describer) key() *keys.Key {
	if s := d.segment(); s != nil {
		return &s.Key
	}
	at := d.failure.At
	if len(at) == 0 || at[len(at)-1].Key == nil {
		return new(keys.Key)
	}
	return at[len(at)-1].Key
}

// step returns the step that failed, or the first selector of it.
func (d *describer) step() syntax.Selector {
	if s := d.segment(); s != nil && s.Branches() {
		return s.Selectors[0].Syntax
	}
	return selectorOf(d.key())
}
