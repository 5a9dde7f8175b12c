package edit

import (
	"reflect"
	"unicode/utf8"

	"github.com/safe/safe/internal/explain"
	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/read"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file gives keys a new name. Their places are found as for Delete, but the search goes on
// below each, since its value stays.

// Rename gives the key of each match that name, or changes nothing and says why.
func Rename(root any, steps []any, exprs read.Exprs, name string) *explain.Report {
	e := newEditor(rename, []any{name})
	e.path = read.PathOf(&e.buf, steps, exprs)
	r := &renamer{e: e, name: name, renamed: map[containerID]childID{}}
	e.expand = r.renameAt
	e.plan.atEnd = r.moveEntries
	return e.run(root, steps)
}

// A renamer holds what Rename adds to the state of an edit.
type renamer struct {
	e    *editor
	name string

	renamed map[containerID]childID // the child that is to have the name
	moves   []move
}

// A containerID is the same for all routes to one container. A part of a text has only one place.
type containerID struct {
	value limit.ID
	part  *place
}

// A move is that of an entry in a Go map.
type move struct {
	m, from, to reflect.Value
}

// renameAt plans the new name for the match at p.
func (r *renamer) renameAt(p *place) *placeError {
	e := r.e
	c := e.reopen(p.parent)
	id := containerID{value: c.node.ID()}
	switch {
	case p.kind == value.Given:
		return e.fail(p, failure.Failure{Code: status.ReadOnly, Found: c.node})
	case p.kind == value.Part && p.parent.json.Kind() == rawjson.Object:
		id = containerID{part: p.parent}
	case p.kind == value.Entry:
		id.value.Type = 0 // One map may be seen under two names.
	case !p.isPair:
		return e.fail(p, failure.Failure{Code: status.NotAKey, Found: c.node})
	}

	first, isWanted := r.renamed[id]
	switch {
	case isWanted && first != p.id():
		return e.fail(p, failure.Failure{Code: status.NameTwice, Found: c.node})
	case isWanted && !p.isPair:
		return nil // Another route has led here. A list of pairs may lose duplicates in each variable.
	}
	r.renamed[id] = p.id()
	return r.renameIn(&c, p)
}

// renameIn is renameAt for a key of the container c.
func (r *renamer) renameIn(c *container, p *place) *placeError {
	e := r.e
	k := nameIn(c, r.name, keys.Trusted)
	slot := &e.lookup.slot
	code := e.locate(slot, c, k, nil, nil)
	switch {
	case code != status.OK:
		return e.fail(p, failure.Failure{Code: status.NameIsNoKey, Found: c.node})
	case !slot.Absent && idOf(slot.Kind, slot.Index, slot.Key) == p.id():
		return nil // It has that name.
	case !slot.Absent || r.isTakenBeside(p, c, k):
		return e.fail(p, failure.Failure{Code: status.NameTaken, Found: c.node})
	}

	switch p.kind {
	case value.Entry:
		r.moves = append(r.moves, move{p.variable.m, p.variable.key, slot.Key})
	case value.Element:
		keyIndex := pairTypeOf(c).PairKeyIndex()
		e.plan.write(e.fieldIn(&p.variable, keyIndex), slot.Value.Field(keyIndex))
		p.isNamed = true // An earlier pair with the old key must not come to light.
	default:
		if !utf8.ValidString(r.name) {
			return e.fail(p, refusal(status.WriteNotUTF8, nil))
		}
		p.isRenamed = true
	}
	return nil
}

// isTakenBeside reports whether the name k, which c lacks, would still mean another value than
// that at p: one whose key is spelt otherwise, or a field of the struct in which c is inline.
func (r *renamer) isTakenBeside(p *place, c *container, k *keys.Key) bool {
	e := r.e
	meant, isNear := e.meantKey(c.node, c.typ, k)
	if isNear && !e.isKeyOf(p, c, meant) {
		return true
	}
	outer := e.reopen(p.link.from)
	return outer.typ.Fields() != nil && !outer.typ.IsPair && e.hasKey(outer.node, outer.typ, *k)
}

// isKeyOf reports whether k leads to the place p in c.
func (e *editor) isKeyOf(p *place, c *container, k keys.Key) bool {
	var slot value.Slot
	code := e.locate(&slot, c, &k, nil, nil)
	return code == status.OK && idOf(slot.Kind, slot.Index, slot.Key) == p.id()
}

// moveEntries renames the entries of Go maps. It comes after all other writes, which are under the old keys.
func (r *renamer) moveEntries() {
	for _, move := range r.moves {
		move.m.SetMapIndex(move.to, move.m.MapIndex(move.from))
		move.m.SetMapIndex(move.from, reflect.Value{})
	}
}

// nameIn returns the key for name in the container c. It is the integer that it spells only where
// all keys are numbers, as encoding/json would have it.
func nameIn(c *container, name string, mode keys.Mode) *keys.Key {
	k := keys.Key{Name: name, IsName: true}
	if v := c.node.Reflect(); v.Kind() == reflect.Map && number.IsNumber(v.Type().Key().Kind()) {
		k = keys.Token(name)
	}
	k.Mode = mode
	return &k
}
