package edit

import (
	"reflect"
	"slices"

	"github.com/safe/safe/internal/explain"
	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file says where an edit has failed.

// A placeError is a failure at a place, or in a step from there.
type placeError struct {
	failure.Failure

	place *place // nil for the root, and for a failure of the search
	step  link   // its key is nil if there is none

	jsonError *rawjson.Error // The resolver has only the latest.
	meant     string         // for a NearMiss, the right step as Go code
}

// nothingToDo ends a route, as a failure would, but is none of the edit. The route has gone below
// a match or, for Delete, has come to something that is absent.
var nothingToDo placeError

// refusal returns a failure that is a matter of a type, which may be nil.
func refusal(code status.Code, about reflect.Type) failure.Failure {
	return failure.Failure{Code: code, Want: about}
}

// fail returns f as a failure at p.
func (e *editor) fail(p *place, f failure.Failure) *placeError {
	return e.failStep(p, link{from: p}, f)
}

// failStep returns f as the failure of a step from p.
func (e *editor) failStep(p *place, step link, f failure.Failure) *placeError {
	return newPlaceError(&e.resolver, p, step, f)
}

func newPlaceError(r *value.Resolver, p *place, step link, f failure.Failure) *placeError {
	if p != nil {
		p.isCited = true
	}
	return &placeError{Failure: f, place: p, step: step, jsonError: r.JSONError}
}

// stepFailure returns the failure of the step l in c. If the search has taken that step, found
// is its outcome.
func (e *editor) stepFailure(c *container, l link, found *value.Read, code status.Code) *placeError {
	f := failure.Failure{Code: code, Found: c.node}
	if code == status.NoSecondLook {
		f = refusal(code, c.node.GoType())
	}
	if found != nil && l.style == asFound {
		l.key = e.keyTo(found.At)
	}
	kind := c.node.Reflect().Kind()
	j, _ := c.node.JSON()
	l.listed = kind == reflect.Slice || kind == reflect.Array || j.Kind() == rawjson.Array || code == status.NegativeToken
	return e.failStep(c.parent, l, f)
}

// record leaves err, which may be nil, at its place. It counts only if check comes to that place,
// and so not below a match.
func (err *placeError) record() {
	if err == nil || err == &nothingToDo || err.place.failure != nil {
		return
	}
	err.place.failure = err
	err.place.putOnPath()
}

// report describes the failure of the edit.
func (e *editor) report(err *placeError) *explain.Report {
	f := &err.Failure
	f.Op = failure.Edit
	if f.Segments == 0 {
		f.At = append(e.wayTo(err), f.At...)
		e.evaluator.Reset() // Path is to show the tokens as they were written.
	}
	e.resolver.JSONError = err.jsonError
	report := explain.Describe(&e.evaluator, e.path, f)
	if err.meant != "" {
		report.Text += ": " + err.meant
	}
	return report
}

// wayTo returns the locations from the root to err, with as much of each as a message shows.
func (e *editor) wayTo(err *placeError) []value.Location {
	var way []value.Location
	if err.step.key != nil {
		way = append(way, value.Location{Key: err.step.key, ByName: !err.step.listed})
	}
	for p := err.step.from; p != nil; p = p.link.from {
		switch p.link.style {
		case asWritten:
			way = append(way, value.Location{Key: p.link.key, ByName: !p.link.listed})
		case asFound:
			way = append(way, value.Location{Key: e.keyFound(p), ByName: !p.link.listed})
		}
	}
	slices.Reverse(way)
	return way
}

// keyFound returns the step, as written in Go, to a place that a search has found.
func (e *editor) keyFound(p *place) *keys.Key {
	if p.link.listed {
		return keyOf(p.index)
	}
	at := value.Location{Key: p.link.key, Index: value.NoIndex, ByName: p.link.byName}
	listedAs := p.variable.key
	switch {
	case at.Key != nil:
	case p.kind == value.Part:
		name, _ := p.parent.json.Member(p.index)
		return keyOf(name.Text())
	case p.kind == value.Field:
		at.Key = &keys.Key{Name: listedAs.String(), IsName: true}
		at.ByName = true
	case listedAs.IsValid():
		return keyOf(listedAs.Interface())
	default:
		return keyOf(nil)
	}

	// A name in a struct may mean another field to Go code than it does in text.
	at.Parent = e.reopen(p.link.from).node
	return e.keyTo(&at)
}

// keyTo returns a key that leads to the location again.
func (e *editor) keyTo(at *value.Location) *keys.Key {
	if at.Key != nil && at.Key.Mode.Has(keys.Trusted) && at.Index == value.NoIndex {
		return at.Key
	}
	step, _ := e.resolver.StepTo(at)
	return keyOf(step)
}

// keyOf returns the key for a step from Resolver.StepTo.
func keyOf(step any) *keys.Key {
	k := keys.Keep(step)
	if token, ok := step.([]string); ok {
		k = keys.Token(token[0])
	}
	return &k
}
