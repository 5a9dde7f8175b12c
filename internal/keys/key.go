// Package keys says what a step selects, matches that to the keys of a map, and puts
// keys in order.
//
// It imports fields, limit, methods, number and status. Start at [Key], and then [Table].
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
	Trusted = Mode(methods.Trusted) // for Go code and not for text, so nothing is hidden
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
	// See step.go.
	Borrowed bool         // the step could not be copied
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
