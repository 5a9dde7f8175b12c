package safe

import "github.com/safe/safe/internal/read"

// Path follows steps from root, through maps, lists, structs, pointers and
// interfaces, and returns the value there as a T and true. If the value is absent
// or is no T, it returns the zero value and false; [Require] says which.
//
// A step is one of:
//
//	string      one key, or an exported field by its name or a tag such as json
//	integer     an index, from the end if negative; on a map, a key
//	comparable  any other map key
//	[]any       these steps in order
//	[]string    steps in order, each a key, a field or an index as the container decides
//	*Expr       a parsed expression; if it has many matches, the first
//
// A type with Len() int and At(int) E or Get(int) E is a list, and one with
// Get(K) (V, bool) or Load(K) (V, bool) is a map. To pass such a method a key that
// holds a pointer or an unexported field, write the step as []any{key}.
//
// A path goes on into JSON text: a [*JSON], a json.RawMessage, or a root that is a []byte
// and starts with { or [. But in a []byte, a path of just one index, slice, "*" or filter
// selects bytes. For the elements of that JSON, convert it to a json.RawMessage.
//
// A value that is not a T is converted where nothing is lost: a whole float64 to
// an int, text to a [time.Duration] or through UnmarshalText, a []any to a
// []string. Only through [Lax] does text become a number or a bool. A null or a
// nil pointer is absent, unless T is any.
func Path[T any](root any, steps ...any) (T, bool) {
	return read.Path[T](root, steps, stepList(steps).expr, nil)
}

// PathOr is like [Path] but returns def on any failure. To be told of a misspelt
// field or a value of the wrong type, use [Optional].
func PathOr[T any](root any, def T, steps ...any) T {
	if v, ok := Path[T](root, steps...); ok {
		return v
	}
	return def
}

// PathOrElse is like [PathOr] but calls def for the default, and only on a
// failure. A nil def yields the zero value.
func PathOrElse[T any](root any, def func() T, steps ...any) T {
	v, ok := Path[T](root, steps...)
	if !ok && def != nil {
		return def()
	}
	return v
}

// Has reports whether steps lead to a value, as Path[any] does.
// A stored null or nil pointer counts as one; to rule those out, use [Present]. It also
// reports false if a search passes a limit, for which [Require] returns [ErrLimit].
func Has(root any, steps ...any) bool {
	return read.Has(root, steps, stepList(steps).expr)
}

// Present reports whether steps lead to a value that is not null, a nil pointer or
// interface, or a wrapper such as a sql.NullString that is not Valid. A zero, a nil
// slice and a nil map are present. Of many matches, one is enough.
//
// It costs about what [Has] does, and like that reports false for a wrong path.
func Present(root any, steps ...any) bool {
	return read.Present(root, steps, stepList(steps).expr)
}

// Len returns the number of elements, keys or fields of the value at steps: the children
// that "*" selects, of which it builds none. A nil slice or map has length 0. It reports
// false for what is absent, null or no container, such as a string.
func Len(root any, steps ...any) (int, bool) {
	return read.Len(root, steps, stepList(steps).expr)
}

// Require is like [Path] but returns a [*PathError] that says where the read
// failed, and why.
func Require[T any](root any, steps ...any) (T, error) {
	v, _, report := read.Require[T](root, steps, stepList(steps).expr, read.Required)
	return v, errorFor(report)
}

// Optional is like [Require] but returns def and no error if the value is absent
// ([ErrNotFound] or [ErrNil]). Anything else, such as a misspelt field or text
// in place of a number, is an error, and comes with the zero value.
func Optional[T any](root any, def T, steps ...any) (T, error) {
	v, ok, report := read.Require[T](root, steps, stepList(steps).expr, read.Optional)
	if !ok && report == nil {
		return def, nil
	}
	return v, errorFor(report)
}

// Into is like [Optional] with the default already in place: it stores the value in
// *dst, which it leaves alone if the value is absent or wrong. Several reads can share
// one check through [errors.Join]. A nil dst is [ErrType].
func Into[T any](dst *T, root any, steps ...any) error {
	if dst == nil {
		return errorFor(read.NoDestination(steps, stepList(steps).expr))
	}
	v, ok, report := read.Require[T](root, steps, stepList(steps).expr, read.Optional)
	if ok {
		*dst = v
	}
	return errorFor(report)
}
