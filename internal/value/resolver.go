package value

import (
	"errors"

	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/reuse"
	"github.com/safe/safe/internal/status"
)

// A Resolver finds the children of values, and holds the state of one call.
// It can be used again after Reset, and then seldom allocates.
type Resolver struct {
	Meter limit.Meter

	// Rules is set if the root is lax. They apply only while Lax is set too: a lax read
	// first tries the strict rules, and a filter is always strict.
	Rules LaxRules
	Lax   bool

	// Branched is set once the path has branched, so that nobody named the values it meets.
	Branched bool

	// Repeats is set once some container is found to have been listed before.
	Repeats bool

	// Dry is set for a read that only looks for a hint. It calls no method of the data, and
	// looks through nothing large. Skipped is the last type whose marshaler it did not call.
	Dry     bool
	Skipped *Type

	// JSONError has the details for the latest BadJSON or HugeJSON.
	JSONError *rawjson.Error

	// Tried is set by an edit, which needs the key that a step has come to in a Go map.
	Tried *keys.Tried

	documents  map[limit.ID]document
	marshalled map[limit.ID]marshalled
	texts      map[string]string // see intern
	lastEarned *rawjson.Doc      // see earnDocument
	rootText   plainText         // see AsText

	// The listings are a stack, of which the first open are in use, and the first used have been.
	listings   []*Children
	open, used int
}

// Reset drops all that r knows of the data, and readies it for another call.
func (r *Resolver) Reset() {
	for _, children := range r.listings[:r.used] {
		children.forget()
	}
	r.releaseDocuments()
	listings, documents := r.listings, r.documents
	*r = Resolver{}
	r.documents = documents
	if reuse.IsFew(len(listings)) {
		r.listings = listings
	}
}

// Caller returns r as package methods needs it.
func (r *Resolver) Caller(mode keys.Mode) methods.Caller {
	return methods.Caller{Meter: &r.Meter, Access: mode.Access(), Branched: r.Branched, Dry: r.Dry}
}

// A Lax marks its Root as loose about types.
type Lax struct {
	Root  any
	Rules LaxRules
}

// MarshalJSON fails, since the fields of a Lax would otherwise be written in place of its root.
func (Lax) MarshalJSON() ([]byte, error) {
	return nil, errors.New("safe: a result of Lax cannot be marshalled")
}

// LaxRules is what package lax adds to a Resolver. A lax root brings the rules with it,
// so that only a program that makes one links them.
type LaxRules interface {
	// Child is Resolver.Step for n, in which the strict rules have failed with that code.
	Child(r *Resolver, n Node, k *keys.Key, at *Location, strict status.Code) (Node, status.Code)

	// Indirect is Resolver.Indirect where a path is to branch in n.
	Indirect(r *Resolver, n Node) (Node, *Type, status.Code)

	// IndirectList is Indirect for a branch that suits only a list.
	IndirectList(r *Resolver, n Node) (Node, *Type, status.Code)
}
