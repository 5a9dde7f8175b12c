package edit

import (
	"reflect"
	"sync"

	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/reuse"
	"github.com/safe/safe/internal/value"
)

// This file has the places of an edit, the tree that they form, and the memory for that.

// A place is an entry, an element, a field or a part of JSON text that an edit has come to.
//
// Places form a tree, in which all the steps to one child of a parent lead to one place.
// A variable that the data shares is still a place on each route to it; the plan merges those.
type place struct {
	parent         *place
	first, last    *place // its children
	previous, next *place // its siblings
	link           link

	index    int           // of an element, a field or a part, or NoIndex
	variable variable      // if it is a Go value
	json     rawjson.Value // if it is a part
	inText   *draft        // and of which text
	text     *draft        // set once the variable is found to hold JSON text

	// For Merge, fresh takes the place of what is there, and made is to be stored even if nothing is put in it.
	fresh, made *draft

	failure *placeError // the first of a step from here
	answer  answer      // if it isOffered, or is a member that Merge sets

	kind        value.SlotKind
	isOnPath    bool // it leads to a match, to a failure, or to a key that may have a duplicate
	action      action
	isAbsent    bool
	isOffered   bool // the caller's function has been asked about it
	isListed    bool // it is among the editor's matches
	isMerged    bool // a patch is merged into it, so it is a map even with no children
	isRenamed   bool // it is a member in JSON text, whose key is to be the edit's value
	isPair      bool // it is an element of a list of pairs
	isNamed     bool // it is a pair that was found by its key
	isCited     bool // a failure refers to it
	isUnordered bool // its children may not be in the order of their indexes
	isIndexed   bool // its children are in the tree's table
}

// An action is what an edit does at a place.
type action uint8

const (
	passThrough action = iota // it is no match
	replace
	appendTo
	insertBefore
	remove
)

// isMatch reports whether something is to be done at p itself.
func (p *place) isMatch() bool {
	return p.action != passThrough
}

// A link is the step that has led to a place, for a message to show.
type link struct {
	from   *place    // where it was taken, which may be further up than the parent
	key    *keys.Key // nil if the place was one of all the children
	style  style
	listed bool // the step was taken as a position in a list
	byName bool // it was taken as a name
}

// A style is the way in which a message shows a link.
type style uint8

const (
	asWritten style = iota
	asFound         // as Matches would, since a search has taken the step
	hidden          // not at all, since the step only passes through, as through an embedded struct
)

// passing returns the link for a place that l only passes through.
func (l link) passing() link {
	return link{from: l.from, style: hidden}
}

// children yields those of p that are on the path, in the order in which they were found.
func (p *place) children(yield func(*place) bool) {
	for child := p.first; child != nil; child = child.next {
		if child.isOnPath && !yield(child) {
			return
		}
	}
}

// putOnPath marks p, and the places that lead to it.
func (p *place) putOnPath() {
	for ; p != nil && !p.isOnPath; p = p.parent {
		p.isOnPath = true
	}
}

// A childID tells the children of one container apart.
type childID struct {
	kind  value.SlotKind
	index int
	name  string // a key of the type string, which it would allocate to box
	key   any    // any other key
}

// idOf returns the identity of the child at index or, if that is NoIndex, under key.
func idOf(kind value.SlotKind, index int, key reflect.Value) childID {
	id := childID{kind: kind, index: index}
	if index != value.NoIndex {
		return id
	}
	if key.Kind() == reflect.Interface {
		key = key.Elem()
	}
	switch {
	case !key.IsValid():
		id.key = keys.Null{}
	case key.Type() == reflect.TypeFor[string]():
		id.name = key.String()
	case keys.Hashable(key):
		id.key = key.Interface()
	default:
		id.key = new(byte) // Only a method gives such a key, and it is equal to no other.
	}
	return id
}

func (p *place) id() childID {
	return idOf(p.kind, p.index, p.variable.key)
}

// A tree holds the places of one edit.
type tree struct {
	places arena[place]
	table  map[tableKey]*place
	spare  *place // the first of those that have been dropped
}

type tableKey struct {
	parent *place
	child  childID
}

var placeChunks sync.Pool

func (t *tree) newPlace() *place {
	p := t.spare
	if p == nil {
		return t.places.new(&placeChunks)
	}
	t.spare, p.next = p.next, nil
	return p
}

func (t *tree) reset() {
	t.places.reset(&placeChunks)
	t.table = reuse.Map(t.table)
	t.spare = nil
}

// child returns the child of parent at index or under key, which it adds if it is new.
func (t *tree) child(parent *place, kind value.SlotKind, index int, key reflect.Value) (p *place, isNew bool) {
	// Most children are the first, or come in the order of a list, and so need no table.
	last := parent.last
	isNext := last != nil && last.kind == kind && last.index != value.NoIndex && last.index < index
	if !parent.isIndexed && (last == nil || isNext && !parent.isUnordered) {
		return t.add(parent, kind, index, key), true
	}

	parent.isUnordered = true
	id := idOf(kind, index, key)
	if !parent.isIndexed {
		const few = 4 // They are quicker to go through than to put in the table.
		for range few {
			if id == last.id() {
				return last, false
			}
			last = last.previous
			if last == nil {
				return t.add(parent, kind, index, key), true
			}
		}
	}
	t.index(parent)
	p, ok := t.table[tableKey{parent, id}]
	if ok {
		return p, false
	}
	p = t.add(parent, kind, index, key)
	t.table[tableKey{parent, id}] = p
	return p, true
}

func (t *tree) add(parent *place, kind value.SlotKind, index int, key reflect.Value) *place {
	p := t.newPlace()
	p.parent = parent
	p.kind = kind
	p.index = index
	p.variable.key = key
	p.inText = parent.inText
	p.previous = parent.last
	if parent.last == nil {
		parent.first = p
	} else {
		parent.last.next = p
	}
	parent.last = p
	return p
}

// isUnused reports whether p is the last child of its parent, and nothing is to be done or told
// there. To come to it again may then just as well make a new place.
func (p *place) isUnused() bool {
	if p.parent == nil || p.parent.last != p || p.parent.failure != nil {
		return false
	}
	isEmpty := p.first == nil && p.text == nil && p.failure == nil
	return isEmpty && !p.isMatch() && !p.answer.changes && !p.isNamed && !p.isCited && p.hasIdentity()
}

func (t *tree) dropIfUnused(p *place) {
	if p.isUnused() {
		t.drop(p)
	}
}

// drop takes an unused place out of the tree, and keeps its memory for the next.
func (t *tree) drop(p *place) {
	parent := p.parent
	if parent.isIndexed {
		delete(t.table, tableKey{parent, p.id()})
	}
	parent.last = p.previous
	if p.previous == nil {
		parent.first = nil
	} else {
		p.previous.next = nil
	}
	*p = place{next: t.spare}
	t.spare = p
}

// index puts the children of parent in the table, unless they are there.
func (t *tree) index(parent *place) {
	if parent.isIndexed {
		return
	}
	parent.isIndexed = true
	if t.table == nil {
		t.table = map[tableKey]*place{}
	}
	for p := parent.first; p != nil; p = p.next {
		t.table[tableKey{parent, p.id()}] = p
	}
}

// An arena gives out zero values of T, and takes them all back at once. An edit needs one
// for each place, and would otherwise allocate them all anew.
//
// It keeps its first chunk. As many of the others as may be kept go to a pool.
type arena[T any] struct {
	chunks []*[chunkSize]T
	used   int
}

// chunkSize is enough for most edits, which then pay little when the pool has no editor.
const chunkSize = 8

func (a *arena[T]) new(pool *sync.Pool) *T {
	if a.used == len(a.chunks)*chunkSize {
		chunk, ok := pool.Get().(*[chunkSize]T)
		if !ok {
			chunk = new([chunkSize]T)
		}
		a.chunks = append(a.chunks, chunk)
	}
	i := a.used
	a.used++
	return &a.chunks[i/chunkSize][i%chunkSize]
}

func (a *arena[T]) reset(pool *sync.Pool) {
	if a.used == 0 {
		return
	}
	clear(a.chunks[0][:min(a.used, chunkSize)])
	rest := a.chunks[1:]
	for i, chunk := range rest {
		if !reuse.Fits[[chunkSize]T](i + 1) {
			break
		}
		clear(chunk[:])
		pool.Put(chunk)
	}
	first := a.chunks[0]
	a.chunks = append(reuse.Slice(a.chunks), first)
	a.used = 0
}
