package value

import (
	"reflect"

	"github.com/safe/safe/internal/fields"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/methods"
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
