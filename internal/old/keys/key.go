// Package keys matches a step to the keys of a map, and puts keys in order.
package keys

import (
	"reflect"

	"github.com/safe/safe/internal/fields"
	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/old/methods"
	"github.com/safe/safe/internal/old/status"
)

// A Mode says on whose behalf a value is stepped into or listed.
type Mode uint8

// The flags of a Mode, beginning with those of a [methods.Access].
const (
	Trusted = Mode(methods.Trusted)
	Descent = Mode(methods.Descent)
	Wild    = Mode(methods.Wild)

	Sparse  Mode = 1 << iota // children that hold nothing may be left out
	Members                  // of a struct, only what an encoder writes: no inline field itself
	Entries                  // a list of pairs is a map
	Present                  // for a test of existence, to which a nil field that an encoder omits is not there
)

// Access returns the methods that may be called in this mode.
func (m Mode) Access() methods.Access { return methods.Access(m) }

// Scope returns the names of a struct that a step in this mode can see.
func (m Mode) Scope() fields.Scope {
	switch {
	case m&Trusted != 0:
		return fields.All
	case m&Descent != 0:
		return fields.Own
	}
	return fields.Public
}

// A Key selects one child: by name, by index, or as a token by whichever finds one.
type Key struct {
	Name            string
	Index           number.Int
	IsName, IsIndex bool
	Pointer         bool // from a JSON Pointer, so on a list never negative, and "-" is past the end
	Mode            Mode
	Wraps           uint8 // the number of values that stand for the one that it is applied to

	// For a step that is no plain string or int, and was tried as it was written.
	retried bool
	builtin reflect.Kind // the type of that step, if it is predeclared
}

// Token returns the key for a token.
func Token(token string) Key {
	n, numeric := number.Plain(token)
	return Key{Name: token, Index: n, IsName: true, IsIndex: numeric}
}

// Literal returns the key for a step that is written in Go. It is neither a name nor
// an index unless that is a string or an integer.
func Literal(step any) (k Key) {
	k.SetLiteral(step)
	return k
}

// SetLiteral is Literal for the zero Key k. To copy one that has just been made is slow.
func (k *Key) SetLiteral(step any) {
	rv := reflect.ValueOf(step)
	if k.Mode, k.IsName = Trusted, rv.Kind() == reflect.String; k.IsName {
		k.Name = rv.String()
	} else {
		k.Index, k.IsIndex = number.Of(rv)
	}
}

// Tried notes that step, for which k stands, has been looked for as it was written.
func (k *Key) Tried(step any) {
	t := reflect.TypeOf(step)
	if k.retried = true; t.PkgPath() == "" {
		k.builtin = t.Kind()
	}
}

// IsEnd reports whether k is the "-" of a JSON Pointer.
func (k *Key) IsEnd() bool { return k.Pointer && k.Name == "-" }

// Appends reports whether k is the place just past the end of n elements.
func (k *Key) Appends(n int) bool {
	return k.IsEnd() || k.IsIndex && k.Index == number.Signed(int64(n))
}

// Position returns the element that k selects among n.
func (k *Key) Position(n int) (int, status.Fault) {
	if k.Pointer && k.Index.Neg {
		return 0, status.Mismatch
	} else if i, ok := k.Index.Position(n); ok {
		return i, status.OK
	}
	return 0, status.NoIndex
}
