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
	from Node // kept so that its address is not used again
	to   Node
	code status.Code
}

// marshal returns the marshalled form of n, whose type t has a marshaler.
func (r *Resolver) marshal(n Node, t *Type, mode keys.Mode) (Node, status.Code) {
	if n.Sealed() {
		return Node{}, status.Mismatch
	}
	if r.Dry {
		r.Skipped = t
		return Node{}, status.Mismatch
	}
	id := r.Identify(n)
	if known, ok := r.marshalled[id]; ok {
		return known.to, known.code
	}

	r.earnWhole(n, t)
	text, code := t.Codec.Marshaler().Marshal(r.Caller(mode), n.Reflect())
	if id.IsZero() {
		// A copy may be met again and again. What it marshals to is new data only once.
		return r.marshalledForm(t, r.intern(text), code)
	}
	to, code := r.marshalledForm(t, text, code)
	if r.marshalled == nil {
		r.marshalled = map[limit.ID]marshalled{}
	}
	r.marshalled[id] = marshalled{n, to, code}
	return to, code
}

// marshalledForm returns the value for the text that a marshaler of type t has given with that code.
func (r *Resolver) marshalledForm(t *Type, text string, code status.Code) (Node, status.Code) {
	if code != status.OK {
		return Node{}, code
	}
	n := Of(text)
	code = r.VisitText(n)
	if code != status.OK || !t.Codec.MarshalsJSON() {
		return n, code
	}

	if text == "" {
		return OfJSON(rawjson.Value{}), status.OK // It is null, as an empty RawMessage is.
	}
	root, code := r.parse(limit.TextID(text), document{text: text})
	// Bytes that give a damaged object or array are damaged text, and have not merely failed.
	isDamagedText := t.IsBytes && opensContainer(text)
	if code == status.BadJSON && !isDamagedText {
		return Node{}, status.MarshalFailed
	}
	return root, code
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
