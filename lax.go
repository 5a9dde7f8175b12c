package safe

import "github.com/safe/safe/internal/read"

// Lax returns root for reading from a source that is loose about types, such as
// environment variables, a query string or a database row. Wrap the root once, and pass
// the result to any read, such as [Path]. It is not copied. A [*JSON] that is read from it is
// lax too, so a part of a document can be passed on.
//
// What a strict read finds, a lax one finds unchanged, but for bytes that spell JSON or
// other text. Where that fails, it also reads:
//
//   - text as a number, a bool or a date, and a number or a bool as text
//   - bytes as text, text that holds JSON as that JSON, and a value as what it marshals to
//   - a list of one as its element, and one value as a list
//   - a key that differs only in letter case, or in white space at its ends
//
// Nothing is guessed: "1,5" and "03/05/2024" are errors. Only a float is rounded, to the
// nearest. Blank text is absent, unless text is wanted. So is a nil field that is tagged
// omitempty or omitzero, unless a strict read finds it.
func Lax(root any) any { return read.Lax(root) }
