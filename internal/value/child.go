package value

import (
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/status"
)

// A container is a kind of value that holds others. Each method is given a value that
// Indirect has returned.
type container interface {
	kind(n Node, mode keys.Mode) Kind

	// byName returns the child that has the name of k, and byIndex the one at its index.
	// The code is Mismatch if this kind of container has no names, or no indexes.
	byName(r *Resolver, n Node, k *keys.Key, at *Location) (Node, status.Code)
	byIndex(r *Resolver, n Node, k *keys.Key, at *Location) (Node, status.Code)

	// list fills in c, whose parent is the container.
	list(r *Resolver, c *Children) status.Code
}

// A tableHolder is a container that may have keys of any type.
type tableHolder interface {
	// table returns n as a map. The code is Mismatch if k is not to be taken for a key.
	table(r *Resolver, n Node, k *keys.Key) (keys.Table, status.Code)
}

// Child returns the child of n that k selects, and sets at to its location.
//
// On a failure it returns the value that has no such child. That is n after Indirect, or
// else what n wraps.
func (r *Resolver) Child(n Node, k *keys.Key, at *Location) (Node, status.Code) {
	at.start(n, k)
	if k.Type != nil {
		return r.childAsWritten(n, k, nil, at)
	}

	// This is what Step would do for the commonest step of all, in a quarter of the time.
	if object, ok := n.x.(map[string]any); ok && k.IsName && len(k.Name) <= limit.ShortText {
		child, ok := object[k.Name]
		at.ByName = true
		if ok {
			r.countStep(n, &objectType)
			return Of(child), status.OK
		}
		if !r.Lax {
			return n, status.NoKey
		}
	}
	return r.Step(n, k, at)
}

// ChildByLent is Child for a key that may be Borrowed. If it is, lent is its step, which
// does not escape.
func (r *Resolver) ChildByLent(n Node, k *keys.Key, lent any, at *Location) (Node, status.Code) {
	if !k.Borrowed {
		return r.Child(n, k, at)
	}
	at.start(n, k)
	return r.childAsWritten(n, k, lent, at)
}

// childAsWritten is Child for a step that is no plain string or int, which a map may have as
// a key just as it is written.
func (r *Resolver) childAsWritten(n Node, k *keys.Key, lent any, at *Location) (Node, status.Code) {
	child, asWritten := r.asWritten(n, k, lent)
	if asWritten != status.NoKey && asWritten != status.Mismatch {
		return child, asWritten
	}
	child, code := r.Step(child, k, at)
	if asWritten == status.NoKey && code.Class() == status.WrongType {
		return child, status.NoKey
	}
	return child, code
}

// asWritten looks for the step of k itself among the keys of n.
func (r *Resolver) asWritten(n Node, k *keys.Key, lent any) (Node, status.Code) {
	n, t, code := r.Indirect(n)
	if code != status.OK {
		return n, code
	}
	holder, ok := t.container.(tableHolder)
	if !ok {
		return n, status.Mismatch
	}
	table, code := holder.table(r, n, k)
	if code != status.OK {
		return n, code
	}
	child, code := table.AsWritten(k, lent)
	if code != status.OK {
		return n, code
	}
	r.countStep(n, t)
	return OfReflect(child), status.OK
}

// Step is the part of Child that goes by the name or the index of k. It tries n itself,
// then the Value of a pair, and then the lax rules. Those call it again for what n wraps.
func (r *Resolver) Step(n Node, k *keys.Key, at *Location) (Node, status.Code) {
	n, code := r.ownChild(n, k, at)
	if code == status.OK {
		return n, status.OK
	}
	if (code == status.NoField || code == status.Mismatch) && !k.Mode.Has(keys.Descent|keys.Bare) {
		inner, ok := n.PairValue()
		if ok {
			return r.stepInPair(n, inner, k, at, code)
		}
	}
	if r.Lax {
		return r.Rules.Child(r, n, k, at, code)
	}
	return n, code
}

// ownChild asks the container n, and nothing else.
func (r *Resolver) ownChild(n Node, k *keys.Key, at *Location) (Node, status.Code) {
	if len(k.Name) > limit.ShortText && r.Branched {
		r.Meter.Spend(limit.TextCost(len(k.Name)))
	}
	n, t, code := r.Indirect(n)
	if code != status.OK {
		at.ByName = false
		return n, code
	}
	if t.container == nil {
		at.ByName = k.IsName
		return n, status.Mismatch
	}

	child, code := r.byNameOrIndex(t.container, n, k, at)
	if code != status.OK {
		return n, code
	}
	r.countStep(n, t)
	return child, status.OK
}

// byNameOrIndex takes k as whichever it is. A token is a name if that finds something,
// and else the integer that it spells.
func (r *Resolver) byNameOrIndex(c container, n Node, k *keys.Key, at *Location) (Node, status.Code) {
	asName := status.Mismatch
	if k.IsName {
		var child Node
		child, asName = c.byName(r, n, k, at)
		if asName == status.OK {
			at.ByName = true
			return child, status.OK
		}
	}
	if !k.IsIndex {
		at.ByName = k.IsName
		return Node{}, asName
	}

	child, asIndex := c.byIndex(r, n, k, at)
	// If neither finds anything, the failure is that of the one that suits the container.
	if asIndex == status.Mismatch || asIndex != status.OK && asName == status.NoKey {
		at.ByName = k.IsName
		return Node{}, asName
	}
	at.ByName = false
	return child, asIndex
}
