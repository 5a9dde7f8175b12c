// Package keys says what a step selects, matches that to the keys of a map, and puts
// keys in order.
//
// Start in key.go, at [Key], and go on to table.go. Its own words are:
//
//   - A token is text that is a name or an index, as the container decides, such as the 0 of "a.0".
//   - A [Trusted] step is written in Go, and so sees the fields that are hidden from text.
//   - A Borrowed key is one that could not be copied, and that the caller lends for each look-up.
//   - A [Table] is a Go map, or a type that is a map by its methods.
package keys

import (
	"reflect"

	"github.com/safe/safe/internal/fields"
	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/status"
)

// A Mode says on whose behalf a value is stepped into or listed.
type Mode uint8

// The flags of a Mode. The first three are those of a [methods.Access].
const (
	// Trusted is for a step that is written in Go, such as "Password". It sees a field that is
	// tagged `json:"-"`. An expression or a token may come from outside the program, and does not.
	Trusted = Mode(methods.Trusted)

	Descent = Mode(methods.Descent) // for "..", which comes to every value
	Wild    = Mode(methods.Wild)    // for "*" or a filter

	Sparse  Mode = 1 << iota // children that hold nothing may be left out
	Members                  // of a struct, only what an encoder writes: no inline field itself
	Entries                  // a list of pairs is a map
	Present                  // a nil field that an encoder omits is not there
	Bare                     // a pair is not taken for its Value
)

// Has reports whether m has any of the flags.
func (m Mode) Has(flags Mode) bool {
	return m&flags != 0
}

// Access returns the methods that may be called in this mode.
func (m Mode) Access() methods.Access {
	return methods.Access(m) & methods.AllAccess
}

// Scope returns the names of a struct that a step in this mode can see.
func (m Mode) Scope() fields.Scope {
	switch {
	case m.Has(Trusted):
		return fields.All
	case m.Has(Descent):
		return fields.Own
	}
	return fields.Public
}

// A Key selects one child: by name, by index, as a token by whichever of those finds one,
// or as a key of some other type.
type Key struct {
	Name  string
	Index number.Int

	IsName  bool
	IsIndex bool
	Pointer bool // it is from a JSON Pointer, which has no negative index, and has "-"
	Foreign bool // it is written as for another tool, and is probably not meant as a key
	Mode    Mode

	// The rest is for a step that is written in Go, and is no plain string or int.
	//
	// The key is Borrowed if that step could not be copied, as one that holds a pointer cannot.
	// The caller then keeps the step, and lends it for each look-up; see [Copy].
	Borrowed bool
	Arg      int          // if so, its index among the caller's steps
	Type     reflect.Type // its type
	value    any          // the step or a copy; nil if Name or Index says it all
}

// Token returns the key for a token.
func Token(token string) Key {
	index, isIndex := number.Plain(token)
	return Key{Name: token, Index: index, IsName: true, IsIndex: isIndex}
}

// IsToken reports whether k is both a name and an index, as a container decides.
func (k *Key) IsToken() bool {
	return k.IsName && k.IsIndex
}

// IsEnd reports whether k is the "-" of a JSON Pointer, which is past the end of a list.
func (k *Key) IsEnd() bool {
	return k.Pointer && k.Name == "-"
}

// IsNegativePart reports whether k is a negative number in a JSON Pointer, where that is no index.
func (k *Key) IsNegativePart() bool {
	return k.Pointer && k.Index.Neg
}

// Appends reports whether k is the place just past the end of n elements.
func (k *Key) Appends(n int) bool {
	return k.IsEnd() || k.IsIndex && k.Index == number.Signed(int64(n))
}

// Position returns the element that the index of k selects among n.
func (k *Key) Position(n int) (int, status.Code) {
	if k.IsNegativePart() {
		return 0, status.Mismatch
	}
	i, ok := k.Index.Position(n)
	if !ok {
		return 0, status.NoIndex
	}
	return i, status.OK
}

// The rest makes a Key from a step that is written in Go.
//
// If the engine kept a step, or handed it to reflect as a key, the compiler would move every
// variable step of every call to the heap. So a Key holds a copy. But without package unsafe
// there is no copying a key that holds a pointer or an unexported field. Such a Key is
// Borrowed: the step stays with the caller, who lends it for each look-up.
//
// A user can avoid that by writing []any{key}, whose elements are on the heap already.

// Null stands for the key nil, which no step can be.
type Null struct{}

// Copy returns the key for a hashable step, which does not escape. Its index among
// the caller's steps is arg.
func Copy(step any, arg int) Key {
	k := describe(step)
	if k.IsName || k.IsIndex {
		return k
	}
	k.value = copyExported(step)
	k.Borrowed = k.value != step
	k.Arg = arg
	return k
}

// Keep returns the key for a hashable step, which it keeps.
func Keep(step any) Key {
	if step == nil {
		step = Null{}
	}
	k := describe(step)
	if k.Type != nil {
		k.value = step
	}
	return k
}

// describe returns all of the key for step that needs no copy.
func describe(step any) Key {
	switch step := step.(type) {
	case string:
		return Key{Name: step, IsName: true, Mode: Trusted}
	case int:
		return Key{Index: number.Signed(int64(step)), IsIndex: true, Mode: Trusted}
	}
	k := Key{Type: reflect.TypeOf(step), Mode: Trusted}
	v := reflect.ValueOf(step)
	if v.Kind() == reflect.String {
		k.Name = v.String()
		k.IsName = true
		return k
	}
	k.Index, k.IsIndex = number.Of(v)
	return k
}

// Step returns the step that k was made from. For a Borrowed key, it is only as much as
// could be copied.
func (k *Key) Step() any {
	switch {
	case k.value != nil:
		return k.value
	case k.Type == nil && k.IsName:
		return k.Name
	case k.Type == nil:
		return k.Integer()
	}
	step := reflect.New(k.Type).Elem()
	if k.IsName {
		step.SetString(k.Name)
	} else {
		k.Index.Store(step)
	}
	return step.Interface()
}

// Integer returns the index of k as the first of int, int64 and uint64 that holds it.
func (k *Key) Integer() any {
	i, fits := k.Index.Int64()
	if !fits {
		return k.Index.Abs
	}
	if i != int64(int(i)) {
		return i
	}
	return int(i)
}

// copyExported returns a copy of as much of the hashable x as reflect can set, pointers aside.
func copyExported(x any) any {
	clone := reflect.New(reflect.TypeOf(x)).Elem()
	copyInto(clone, reflect.ValueOf(x))
	return clone.Interface()
}

// copyInto sets dst part by part, since Value.Set would make src escape.
func copyInto(dst, src reflect.Value) {
	if src.Kind() == reflect.Struct {
		for i := range src.NumField() {
			copyInto(dst.Field(i), src.Field(i))
		}
		return
	}
	if !dst.CanSet() {
		return
	}
	switch {
	case src.Kind() == reflect.Array:
		for i := range src.Len() {
			copyInto(dst.Index(i), src.Index(i))
		}
	case src.Kind() == reflect.Interface && !src.IsNil():
		inner := reflect.New(src.Elem().Type()).Elem()
		copyInto(inner, src.Elem())
		dst.Set(inner)
	case src.Kind() == reflect.String:
		dst.SetString(src.String())
	case src.Kind() == reflect.Bool:
		dst.SetBool(src.Bool())
	case src.CanInt():
		dst.SetInt(src.Int())
	case src.CanUint():
		dst.SetUint(src.Uint())
	case src.CanFloat():
		dst.SetFloat(src.Float())
	case src.CanComplex():
		dst.SetComplex(src.Complex())
	}
}

// Hashable reports whether v can be a map key without a panic.
func Hashable(v reflect.Value) bool {
	if !v.Type().Comparable() {
		return false
	}
	switch v.Kind() {
	case reflect.Interface:
		return v.IsNil() || Hashable(v.Elem())
	case reflect.Struct:
		for i := range v.NumField() {
			if !Hashable(v.Field(i)) {
				return false
			}
		}
	case reflect.Array:
		for i := range v.Len() {
			if !Hashable(v.Index(i)) {
				return false
			}
		}
	}
	return true
}
