package value

import (
	"reflect"

	"github.com/safe/safe/internal/fields"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/status"
)

// Many types only wrap a plain value, as sql.NullString does, or marshal to one.
// This file says which.

// MaxUnwraps is the number of wrappers that one value may be inside.
const MaxUnwraps = 8

// A wrapper says how to get at the value that a type wraps.
type wrapper struct {
	// unwrap is nil if the type wraps nothing. Its codes are those of Resolver.Unwrap.
	unwrap func(Node) (Node, status.Code)

	// notInFilter is set if a filter is to take the type for the struct that it is.
	notInFilter bool

	// For a struct that keeps the value in a field, and may have a field Valid.
	inField, hasValid bool
	field, valid      int
}

// wrapperOf returns the wrapper for t, whose marshalers are in codec.
func wrapperOf(t reflect.Type, codec *methods.Codec) wrapper {
	switch {
	case isPair(t):
		_, value := pairFields(t)
		return wrapper{unwrap: unwrapPair, field: value}
	case t.Kind() == reflect.Struct:
		return fieldWrapper(t, codec)
	}
	return wrapper{}
}

func unwrapPair(n Node) (Node, status.Code) {
	inner, ok := n.PairValue()
	if !ok {
		return Node{}, status.Mismatch
	}
	return inner, status.OK
}

// fieldWrapper is wrapperOf for a struct. It must have one exported field beside Valid,
// and without Valid that must be called Value, or be embedded.
func fieldWrapper(t reflect.Type, codec *methods.Codec) wrapper {
	w := wrapper{inField: true}
	candidates, hasUnexported := 0, false
	for i := range t.NumField() {
		f := t.Field(i)
		switch {
		case !f.IsExported():
			hasUnexported = true
		case fields.IsHidden(f.Tag):
			return wrapper{}
		case f.Name == "Valid" && f.Type == reflect.TypeFor[bool]():
			w.hasValid = true
			w.valid = i
		default:
			w.field = i
			candidates++
		}
	}
	if candidates != 1 {
		return wrapper{}
	}

	// A type that marshals unexported state is more than its embedded field: that of
	// Kubernetes' resource.Quantity is only its format.
	f := t.Field(w.field)
	isMore := hasUnexported && codec.DeclaresMarshaler()
	if !w.hasValid && f.Name != "Value" && (!f.Anonymous || isMore) {
		return wrapper{}
	}

	// A token or a form may have Valid too. Only the type of a column means null by it.
	w.notInFilter = w.hasValid && !methods.Scans(t)
	w.unwrap = w.unwrapField
	return w
}

func (w wrapper) unwrapField(n Node) (Node, status.Code) {
	v := n.Reflect()
	if w.hasValid && !v.Field(w.valid).Bool() {
		return Node{}, status.Nil
	}
	return OfReflect(v.Field(w.field)), status.OK
}

// IsWrapper reports whether a filter may take a value of type t for another value, or for a time.
func (t *Type) IsWrapper() bool {
	return t.isFlat || t.wrapper.unwrap != nil || t.Clock.IsInstant()
}

// HasInner reports whether t is a pair, or a struct that only wraps one of its fields.
func (t *Type) HasInner() bool {
	return t.wrapper.unwrap != nil
}

// An Asker is the kind of read that wants a value unwrapped.
type Asker uint8

// The askers.
const (
	ForStrict Asker = iota // calls no marshaler
	ForFilter              // calls only that of a flat type
	ForLax                 // calls any
)

// Unwrap returns the marshalled form of n, or else the value that it wraps.
//
// The code is Mismatch if n is only itself, Nil if it says that it is not valid, and
// MarshalFailed if its marshaler fails.
func (r *Resolver) Unwrap(n Node, t *Type, asker Asker, mode keys.Mode) (Node, status.Code) {
	if asker != ForStrict && t.Codec.Marshaler().Allowed(mode.Access()) {
		if asker == ForFilter && !t.isFlat {
			return Node{}, status.Mismatch
		}
		m := r.marshal(n, t, mode)
		return m.to, m.code
	}
	if t.wrapper.unwrap == nil || asker == ForFilter && t.wrapper.notInFilter {
		return Node{}, status.Mismatch
	}
	return t.wrapper.unwrap(n)
}

// Innermost returns the value that n points to, holds or wraps, and its type, which is nil for
// a null. It stops at a value of the type want, if that is not nil.
func (r *Resolver) Innermost(n Node, want reflect.Type) (Node, *Type) {
	n, t, _ := r.Indirect(n)
	for i := 0; i < MaxUnwraps && t != nil && n.GoType() != want; i++ {
		inner, code := r.Unwrap(n, t, ForStrict, keys.Trusted)
		if code != status.OK {
			break
		}
		n, t, _ = r.Indirect(inner)
	}
	return n, t
}

// WrappedString returns the string that n is or wraps, and its type, which is nil if there is
// none. It does not look at what n marshals to.
func (r *Resolver) WrappedString(n Node, t *Type) (Node, *Type) {
	for range MaxUnwraps {
		if t.Scalar == Text {
			return n, t
		}
		inner, code := r.Unwrap(n, t, ForStrict, 0)
		if code == status.OK {
			n, t, code = r.Indirect(inner)
		}
		if code != status.OK {
			break
		}
	}
	return Node{}, nil
}

// IsValuer reports whether t is a struct that has no marshaler, but has the method of a driver.Valuer.
func (t *Type) IsValuer() bool {
	return t.valuer != nil
}

// ColumnText returns the string that n, whose type t IsValuer, gives to a database, and reports
// whether it gives one.
func (r *Resolver) ColumnText(n Node, t *Type, mode keys.Mode) (Node, bool) {
	if n.Sealed() || !t.valuer.Allowed(mode.Access()) {
		return Node{}, false
	}
	r.earnWhole(n, t)
	text, ok := t.valuer.ValueText(r.Caller(mode), n.Reflect())
	return r.MadeText(text), ok
}

// ReadClock returns the time.Time or time.Duration, as want says, that a method of n gives.
// The code is Mismatch if there is none.
func (r *Resolver) ReadClock(n Node, t *Type, want reflect.Type, mode keys.Mode) (reflect.Value, status.Code) {
	if t.Clock == (methods.Clock{}) {
		return reflect.Value{}, status.Mismatch
	}
	r.earnWhole(n, t)
	return t.Clock.Read(r.Caller(mode), n.Reflect(), want)
}

// WrappedFields returns the indexes of the fields that an edit fills in a wrapper of type t.
// Either is NoIndex if there is none.
func (t *Type) WrappedFields() (inner, valid int) {
	inner, valid = NoIndex, NoIndex
	if t.wrapper.inField {
		inner = t.wrapper.field
	}
	if t.wrapper.hasValid {
		valid = t.wrapper.valid
	}
	return inner, valid
}

// isFlat reports whether t is a scalar, bytes, or a struct that shows only flat fields and
// hides none, so that to marshal it is little work and tells no secret. It notes each
// struct in seen.
func isFlat(t reflect.Type, seen map[reflect.Type]bool) bool {
	t = methods.Pointee(t)
	if t.Kind() == reflect.Slice || t.Kind() == reflect.Array {
		return t.Elem().Kind() == reflect.Uint8
	}
	if t.Kind() != reflect.Struct {
		return scalarOf(t) != NoScalar
	}
	if flat, ok := seen[t]; ok {
		return flat
	}
	seen[t] = false // A struct that leads back to itself is not flat.
	seen[t] = !hasContainerMethods(t) && hasFlatFields(t, seen)
	return seen[t]
}

func hasFlatFields(t reflect.Type, seen map[reflect.Type]bool) bool {
	for i := range t.NumField() {
		f := t.Field(i)
		isShown := f.IsExported() || f.Anonymous && methods.Pointee(f.Type).Kind() == reflect.Struct
		if isShown && (fields.IsHidden(f.Tag) || !isFlat(f.Type, seen)) {
			return false
		}
	}
	return true
}

// EqualOpaque reports whether a and b, which show nothing of what they hold, are equal as by ==.
func EqualOpaque(a, b Node) bool {
	x, y := a.Reflect(), b.Reflect()
	if !x.IsValid() || !y.IsValid() || x.Type() != y.Type() || a.Sealed() || b.Sealed() {
		return false
	}
	// Other goroutines may be changing a container by its methods.
	if _, ok := TypeOf(x.Type()).container.(*byMethods); ok {
		return false
	}
	return keys.Hashable(x) && keys.Hashable(y) && x.Equal(y)
}

// A marshaler is called once in a call for each value that has an identity.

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
	if r.calls > 0 && t.IsBytes && !id.IsZero() {
		bytes := n.Reflect()
		id.Addr = r.copyOf(bytesID(bytes), bytes.Bytes()).id.Addr
	}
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

// The rest says whether a value is there at all, whatever type it might be read as.

// Presence returns Nil if n is null, or is a pointer or a wrapper that leads to no value, and OK
// if it is anything else. The only other codes are those of a limit.
func (r *Resolver) Presence(n Node) status.Code {
	for range MaxUnwraps + 1 {
		held, t, code := r.Indirect(n)
		if code == status.OK {
			n, code = r.Unwrap(held, t, ForStrict, 0)
		}
		if code == status.Nil || code.Class() == status.OverLimit {
			return code
		}
		if code != status.OK {
			break // It wraps nothing, or is malformed text, which is wrong rather than absent.
		}
	}
	return status.OK
}

// Presence is [Resolver.Presence] for a fast path, and so may be Unsure.
func (n Node) Presence() status.Code {
	if n.form != inJSON {
		return presenceOf(n.Reflect())
	}
	_, _, code := withJSONType(n)
	return code
}

// Presence is [Node.Presence] for the value that c is at. It makes no Node, which may allocate.
func (c *Cursor) Presence() status.Code {
	switch c.place {
	case placeJSON:
		return OfJSON(c.json).Presence()
	case placeLabel:
		return status.OK
	}
	return presenceOf(c.v)
}

// presenceOf is Node.Presence for a Go value. It goes through a few pointers and wrappers.
func presenceOf(v reflect.Value) status.Code {
	for range MaxUnwraps {
		switch v.Kind() {
		case reflect.Invalid:
			return status.Nil
		case reflect.Pointer, reflect.Interface:
			v = v.Elem()
		case reflect.Slice:
			return presenceOfSlice(v)
		case reflect.Struct:
			inner, code := presenceOfStruct(v)
			if !inner.IsValid() {
				return code
			}
			v = inner
		default:
			return status.OK
		}
	}
	return status.Unsure
}

// presenceOfSlice is presenceOf for a slice, which is null only if it is the JSON text of that.
func presenceOfSlice(v reflect.Value) status.Code {
	if v.Type().Elem().Kind() != reflect.Uint8 {
		return status.OK
	}
	t := TypeOf(v.Type())
	if t.Holder == RawJSON && StartsAsJSON(v.Bytes()) {
		return status.OK // The rest of the text need not be read.
	}
	if t.Holder == RawJSON || t.Codec.MarshalsJSON() {
		return status.Unsure
	}
	return status.OK
}

// presenceOfStruct returns the field that decides for the struct v. If there is none, it returns
// the zero Value and the answer.
func presenceOfStruct(v reflect.Value) (reflect.Value, status.Code) {
	t := TypeOf(v.Type())
	switch w := &t.wrapper; {
	case t.Holder != NoHolder || t.IsPair:
		return reflect.Value{}, status.Unsure
	case !w.inField:
		return reflect.Value{}, status.OK
	case w.hasValid && !v.Field(w.valid).Bool():
		return reflect.Value{}, status.Nil
	default:
		return v.Field(w.field), status.OK
	}
}
