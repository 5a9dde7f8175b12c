package lax

import (
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/safe/safe/internal/fields"
	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/old/work"
)

// MaxHintKeys is the most keys that a dry read looks through.
const MaxHintKeys = 256

// A likeness says how near a key is to a name.
type likeness uint8

const (
	unlike likeness = iota
	padded          // it differs also by a byte-order mark or white space at its ends
	folded          // it differs only in case, or is no text but spells the name
)

// Trim returns a name without a byte-order mark or white space at its ends.
func Trim(name string) string {
	if isTrim(name) {
		return name
	}
	return strings.TrimFunc(name, func(r rune) bool { return r == '\ufeff' || unicode.IsSpace(r) })
}

// isTrim reports whether it is plain that Trim has nothing to do.
func isTrim(name string) bool {
	return name == "" || name[0]-'!' < 0x5e && name[len(name)-1]-'!' < 0x5e
}

// A matcher finds the one child whose name is likest to that of a step.
type matcher struct {
	name, trimmed string
	child         shape.Value
	fault         status.Fault
	best          likeness
}

// match returns that child of v, an opened value of type t. On a fault, it returns v.
func match(c *shape.Context, t *shape.Type, v *shape.Value, k *keys.Key) (shape.Value, status.Fault) {
	m := matcher{name: k.Name, trimmed: Trim(k.Name), fault: status.NoKey}
	if table := t.Fields(); table != nil {
		m.searchFields(c, table, v, k.Mode)
	}
	if m.searchKeys(c, t, v, k.Mode); !c.Spend(0) {
		m.fault = status.TooMuch
	}
	if m.fault != status.OK {
		return *v, m.fault
	}
	return m.child, status.OK
}

func (m *matcher) compare(key string) likeness {
	if strings.EqualFold(key, m.name) {
		return folded
	} else if len(m.trimmed) == len(m.name) && isTrim(key) {
		return unlike
	} else if trimmed := Trim(key); len(trimmed)+len(m.trimmed) < len(key)+len(m.name) && strings.EqualFold(trimmed, m.trimmed) {
		return padded
	}
	return unlike
}

func (m *matcher) add(like likeness, child shape.Value, fault status.Fault) {
	if like > m.best {
		m.child, m.fault, m.best = child, fault, like
	} else if like == m.best {
		m.fault = status.TwoKeys
	}
}

func (m *matcher) searchKeys(c *shape.Context, t *shape.Type, v *shape.Value, mode keys.Mode) {
	n, _ := v.Len()
	if c.Dry && n > MaxHintKeys || t.Form(v, mode|keys.Entries) != shape.Map {
		return
	}
	if object, ok := t.Object(v); ok { // A listing would sort the keys.
		for key, value := range object {
			if like := m.compare(key); like != unlike {
				m.add(like, shape.Of(value), status.OK)
			}
		}
		c.Search(v.Typed(), n, 2*work.CostScan+len(m.name)/4)
		return
	}
	children, fault := c.List(v, t, mode|keys.Entries)
	defer c.Close()
	if fault.Final() || !c.SpendEach(children.Len(), work.CostSort+len(m.name)/4) {
		m.fault, m.best = status.TooMuch, folded+1
		return
	}
	for i := range children.Len() {
		if like := m.compareKey(c, children.Key(i), mode); like != unlike {
			m.add(like, *children.At(i), status.OK)
		}
	}
}

func (m *matcher) searchFields(c *shape.Context, table *fields.Table, v *shape.Value, mode keys.Mode) {
	found, like := table.Fold(m.name, mode.Scope()), folded
	if found == nil && m.trimmed != m.name {
		found, like = table.Fold(m.trimmed, mode.Scope()), padded
	}
	for i, f := range found {
		if i == 0 || !fields.Same(f, found[0]) {
			child, fault := v.Field(f.Index)
			m.add(like, child, fault)
		}
	}
	for _, index := range table.Maps(mode.Scope()) {
		if field, fault := v.Field(index); fault == status.OK {
			if t, fault := field.Open(c); fault == status.OK {
				m.searchKeys(c, t, &field, mode)
			}
		}
	}
	c.Spend(work.CostCall)
}

// compareKey is compare for the text of any key.
func (m *matcher) compareKey(c *shape.Context, key shape.Value, mode keys.Mode) likeness {
	t, fault := key.Open(c)
	switch {
	case fault == status.Nil:
		return m.compare("null")
	case fault != status.OK:
		return unlike
	case t.Scalar == shape.Text || t.Scalar == shape.Decimal:
		return m.compare(key.Text())
	case t.Scalar == shape.Bool:
		return m.compare(strconv.FormatBool(key.Bool()))
	case t.Scalar == shape.Integer && key.Int().String() == m.name:
		return folded
	case t.Scalar == shape.Float32 || t.Scalar == shape.Float64:
		return m.compare(strconv.FormatFloat(key.Float(), 'f', -1, key.Typed().Type().Bits()))
	case t.IsTime:
		when, _ := shape.As[time.Time](key.Typed())
		if named, ok := ParseTime(m.name); ok && named.Equal(when) {
			return folded
		}
	case mode&keys.Descent == 0:
		if text, ok := c.KeyText(t, &key, mode); ok {
			return m.compare(text)
		}
	}
	return unlike
}
