package value

import (
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/status"
)

// This file calls marshalers, once in a call for each value that has an identity.

// A marshalled is what one value has marshalled to.
type marshalled struct {
	from   Node // kept so that its address is not used again
	to     Node
	code   status.Code
	isText bool // from is bytes that are to be read as that JSON; see isJSONText
}

// marshal returns the marshalled form of n, whose type t has a marshaler.
func (r *Resolver) marshal(n Node, t *Type, mode keys.Mode) marshalled {
	if n.Sealed() {
		return marshalled{code: status.Mismatch}
	}
	if r.Dry {
		r.Skipped = t
		return marshalled{code: status.Mismatch}
	}
	id := r.Identify(n)
	if known, ok := r.marshalled[id]; ok {
		return known
	}

	r.earnWhole(n, t)
	text, code := t.Codec.Marshaler().Marshal(r.Caller(mode), n.Reflect())
	if id.IsZero() {
		// A copy may be met again and again. What it marshals to is new data only once.
		return r.marshalledForm(n, t, r.intern(text), code)
	}
	m := r.marshalledForm(n, t, text, code)
	if r.marshalled == nil {
		r.marshalled = map[limit.ID]marshalled{}
	}
	r.marshalled[id] = m
	return m
}

// marshalledForm returns the value for the text that the marshaler of n has given with that code.
func (r *Resolver) marshalledForm(n Node, t *Type, text string, code status.Code) marshalled {
	m := marshalled{from: n, code: code}
	if code != status.OK {
		return m
	}
	m.to = Of(text)
	m.code = r.VisitText(m.to)
	if m.code != status.OK || !t.Codec.MarshalsJSON() {
		return m
	}

	m.isText = t.IsBytes && isJSONText(n.Reflect().Bytes(), text)
	if text == "" {
		m.to = OfJSON(rawjson.Value{}) // It is null, as an empty RawMessage is.
		return m
	}
	m.to, m.code = r.parse(limit.TextID(text), document{text: text})
	if m.code == status.BadJSON && !m.isText {
		m.code = status.MarshalFailed // Only text can be damaged. Any other value has merely failed.
	}
	return m
}

// KeyText returns the text that an encoder writes for n, a key of type t, and reports
// whether it has a MarshalText that gives one.
func (r *Resolver) KeyText(n Node, t *Type, mode keys.Mode) (string, bool) {
	m := t.Codec.TextMarshaler()
	if !m.Allowed(mode.Access()) {
		return "", false
	}
	text, code := m.Marshal(r.Caller(mode), n.Reflect())
	r.Meter.Spend(limit.TextCost(len(text)))
	return text, code == status.OK
}
