package lax

import (
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/safe/safe/internal/fields"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/times"
	"github.com/safe/safe/internal/value"
)

// This file finds a key or a field whose name is nearly that of a step.

// A nearness says how near a key is to a name. Greater is nearer.
type nearness uint8

const (
	unlike nearness = iota
	padded          // it differs also by a byte-order mark or white space at its ends
	folded          // it differs only in case, or is no text but spells the name
)

// Trim returns a name without a byte-order mark or white space at its ends.
func Trim(name string) string {
	if hasPlainEnds(name) {
		return name
	}
	return strings.TrimFunc(name, func(r rune) bool {
		return r == '\ufeff' || unicode.IsSpace(r)
	})
}

// hasPlainEnds reports whether it is plain that Trim has nothing to do.
func hasPlainEnds(name string) bool {
	isVisible := func(b byte) bool { return '!' <= b && b <= '~' }
	return name == "" || isVisible(name[0]) && isVisible(name[len(name)-1])
}

// A matcher looks for the one child whose name is nearest.
type matcher struct {
	resolver      *value.Resolver
	mode          keys.Mode
	name, trimmed string

	// The best so far.
	best  nearness
	child value.Node
	code  status.Code
}

// findNear returns that child of n. The code is NoKey if there is none, and TwoKeys if two
// are equally near.
func findNear(r *value.Resolver, n value.Node, t *value.Type, k *keys.Key) (value.Node, status.Code) {
	m := matcher{resolver: r, mode: k.Mode, name: k.Name, trimmed: Trim(k.Name), code: status.NoKey}
	code := status.OK
	// Beside a pair, "key" means a key in its Value. Where there is none, it must not find the pair's own.
	if t.Fields() != nil && !t.IsPair {
		code = m.searchFields(n, t.Fields())
	}
	if code == status.OK {
		code = m.searchKeys(n, t)
	}
	if code != status.OK {
		return value.Node{}, code
	}
	return m.child, m.code
}

// add notes a child that is so near, and the code of reading it.
func (m *matcher) add(near nearness, child value.Node, code status.Code) {
	switch {
	case near > m.best:
		m.best = near
		m.child = child
		m.code = code
	case near == m.best:
		m.code = status.TwoKeys
	}
}

// searchFields looks among the fields of the struct n, and in its inline maps.
// Like searchKeys, it returns OK unless the call must end.
func (m *matcher) searchFields(n value.Node, table *fields.Table) status.Code {
	m.resolver.Meter.Spend(limit.Call)
	scope := m.mode.Scope()
	found, near := table.Fold(m.name, scope), folded
	if found == nil && m.trimmed != m.name {
		found, near = table.Fold(m.trimmed, scope), padded
	}
	for i, f := range found {
		if i > 0 && fields.Same(f, found[0]) {
			continue // A field and its tag may both be near.
		}
		child, code := n.Field(f, m.mode)
		m.add(near, child, code)
	}

	for _, index := range table.Maps(scope) {
		inline, code := n.FieldAt(index)
		if code != status.OK {
			continue
		}
		inline, t, code := m.resolver.Indirect(inline)
		if code != status.OK {
			continue
		}
		code = m.searchKeys(inline, t)
		if code != status.OK {
			return code
		}
	}
	return status.OK
}

// searchKeys looks among the keys of n, if it is a map.
func (m *matcher) searchKeys(n value.Node, t *value.Type) status.Code {
	r := m.resolver
	if t.Kind(n, m.mode|keys.Entries) != value.Map || r.Dry && n.IsLarge() {
		return status.OK
	}
	if object, ok := t.Object(n); ok {
		// A listing would sort the keys.
		for key, child := range object {
			near := m.compare(key)
			if near != unlike {
				m.add(near, value.Of(child), status.OK)
			}
		}
		return r.Visit(n, len(object))
	}

	children, code := r.Children(n, t, m.mode|keys.Entries)
	defer children.Close()
	if code.Final() {
		return status.TooMuch
	}
	for i := range children.Len() {
		near := m.compareKey(children.Key(i))
		if near != unlike {
			child, _ := children.At(i)
			m.add(near, child, status.OK)
		}
	}
	return r.Meter.Check()
}

func (m *matcher) compare(key string) nearness {
	if strings.EqualFold(key, m.name) {
		return folded
	}
	trimmed := Trim(key)
	isPadded := len(trimmed) < len(key) || len(m.trimmed) < len(m.name)
	if isPadded && strings.EqualFold(trimmed, m.trimmed) {
		return padded
	}
	return unlike
}

// compareKey is compare for the text of a key of any type.
func (m *matcher) compareKey(key value.Node) nearness {
	key, t, code := m.resolver.Indirect(key)
	switch {
	case code == status.Nil:
		return m.compare("null")
	case code != status.OK:
		return unlike
	case t.Scalar == value.Text || t.Scalar == value.Decimal:
		return m.compare(key.Text())
	case t.Scalar == value.Bool:
		return m.compare(strconv.FormatBool(key.Bool()))
	case t.Scalar == value.Integer && key.Int().String() == m.name:
		return folded
	case t.Scalar.IsFloat():
		return m.compare(strconv.FormatFloat(key.Float(), 'f', -1, key.GoType().Bits()))
	case t.IsTime:
		return m.compareTime(key.Reflect().Interface().(time.Time))
	case m.mode.Has(keys.Descent):
		return unlike // A descent calls no marshaler.
	}
	text, ok := m.resolver.KeyText(key, t, m.mode)
	if !ok {
		return unlike
	}
	return m.compare(text)
}

func (m *matcher) compareTime(key time.Time) nearness {
	named, form := times.Parse(m.name)
	if form != times.None && named.Equal(key) {
		return folded
	}
	return unlike
}
