package safe

import "github.com/safe/safe/internal/read"

// Lax returns root for reading from a source that is loose about types, such as
// environment variables, a query string or a database row. Wrap the root once, and pass
// the result to [Path] and its kin. It is not copied.
//
// What a strict read finds, a lax one finds unchanged. Where that fails, it also reads:
//
//   - text as a number, a bool or a date, and a number or a bool as text
//   - bytes as text, text that holds JSON as that JSON, and a value as what it marshals to
//   - a list of one as its element, and one value as a list
//   - a key that differs only in letter case
//
// Nothing is rounded or guessed: "1,5" and "03/05/2024" are errors. Blank text is
// absent, unless text is wanted.
func Lax(root any) any { return read.Lax(root) }
