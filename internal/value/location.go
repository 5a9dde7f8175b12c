package value

import (
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/status"
)

// A Location says where a child is: in which container, and under what key, field or index.
type Location struct {
	// Parent is the container, as it was before Indirect.
	Parent Node

	// Either a Key has selected the child, or it is one of all the Children.
	Key      *keys.Key
	Children *Children

	// Index is the position of the child among the Children or, for a Key, in a list,
	// counted from the start. It is NoIndex if the Key was not taken as a position.
	Index int

	ByName  bool  // the Key was taken as a name
	Unwraps uint8 // the number of wrappers that the lax rules went through

	// IsParent is set if the lax rules took the parent for a list of one, and so for its own child.
	IsParent bool

	isLateField bool // the Key names a field that comes after the methods of its struct
}

// NoIndex is the Index of a child that was found by its key.
const NoIndex = -1

// start makes at the location of a step that is about to be taken.
//
// It sets the fields one by one, as a composite literal would be built and then copied.
func (at *Location) start(parent Node, k *keys.Key) {
	at.Parent = parent
	at.Key = k
	at.Children = nil
	at.Index = NoIndex
	at.ByName, at.IsParent, at.isLateField = false, false, false
	at.Unwraps = 0
}

// SetMember makes at the location of the member of parent that has the name of k.
func (at *Location) SetMember(parent Node, k *keys.Key) {
	at.start(parent, k)
	at.ByName = true
}

// element sets at to the element that k selects among n, and returns its position.
func (at *Location) element(k *keys.Key, n int) (int, status.Code) {
	i, code := k.Position(n)
	if code == status.OK {
		at.Index = i
	}
	return i, code
}

// A speller is a container whose names mean one thing in text, and another in Go.
type speller interface {
	// spell returns the step, as written in Go, that selects what the name of k does.
	spell(k *keys.Key) any
}

// StepTo returns the step, as written in Go, that leads from the parent to the child at.
// It reports false if the child needs none; see [Single].
func (r *Resolver) StepTo(at *Location) (step any, ok bool) {
	switch {
	case at.Children != nil:
		return at.Children.stepTo(at.Index)
	case at.ByName && !at.Key.Mode.Has(keys.Trusted):
		return r.spell(at.Parent, at.Key), true
	case at.IsParent && at.Parent.form == barePair:
		return 0, r.isOwnFirstElement(at.Parent)
	case at.Index != NoIndex:
		return at.Index, true
	case at.Key.Mode.Has(keys.Trusted):
		return at.Key.Step(), true
	}
	return at.Key.Integer(), true
}

// ContainerFor is Indirect for a value in which a name is looked for. A pair that has no such
// field passes the name on to its Value.
func (r *Resolver) ContainerFor(n Node, name string) (Node, *Type, status.Code) {
	n, t, code := r.Indirect(n)
	if code != status.OK || !t.IsPair || t.HasField(name) {
		return n, t, code
	}
	inner, ok := n.PairValue()
	if !ok {
		return n, t, code
	}
	return r.Indirect(inner)
}

// spell returns the step that selects in n what the name of k has.
func (r *Resolver) spell(n Node, k *keys.Key) any {
	_, t, code := r.ContainerFor(n, k.Name)
	if code != status.OK {
		return k.Name // The read has run out of work.
	}
	return t.spell(k)
}

func (t *Type) spell(k *keys.Key) any {
	if t.record != nil {
		return t.record.spell(k)
	}
	if s, ok := t.container.(speller); ok {
		return s.spell(k)
	}
	return k.Name
}
