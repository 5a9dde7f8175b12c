// Package safe reads from collections and nested data without panics, and edits
// nested data without surprises. In the examples, a comment shows what a line prints.
//
// # One step: typed accessors
//
// These cost what the hand-written check costs. Get is exact: a negative index
// is a miss. At counts a negative index from the end. Or takes a default, and
// OrElse a function that is called only on a miss.
//
//	s := []int{10, 20, 30}
//	fmt.Println(safe.Get(s, -1))    // 0 false
//	fmt.Println(safe.At(s, -1))     // 30 true
//	fmt.Println(safe.AtOr(s, 7, 5)) // 5
//
// For a chain of pointers whose types are known, use [OrZero]. The compiler checks it.
//
//	type node struct{ next *node }
//	var list *node
//	fmt.Println(safe.OrZero(safe.OrZero(list).next).next) // <nil>
//
// There are accessors for slices ([Get], [At], [First], [Last], [Pop], [GetRange], [Slice]),
// maps ([MapGet], [LookupOr]), indexable types ([ListGet], [ListAt]), strings ([RuneAt],
// [ByteRange], [Substring]), iterators ([SeqAt]) and pointers ([OrZero], [Deref]).
//
// # Many steps: paths
//
// A path goes through any mix of maps, lists, structs, pointers and JSON text,
// and converts what it finds where nothing is lost. [Path] gives (value, ok), and
// [PathOr] its default on any failure. The default also sets the type.
//
//	cfg := []byte(`{"servers": [{"port": 80}, {"port": 443, "idle": "30"}]}`)
//	fmt.Println(safe.Path[int](cfg, "servers", -1, "port"))   // 443 true
//	fmt.Println(safe.PathOr(cfg, "db", "servers", 0, "host")) // db
//
// [Optional] gives its default only if the value is absent, and an error if it is
// wrong. For [Require] both are errors; test them with [errors.Is] and [ErrNotFound],
// [ErrType] and the others. Text becomes a number only if the root is [Lax].
//
//	fmt.Println(safe.Optional(cfg, 60, "servers", 0, "idle")) // 60 <nil>
//	fmt.Println(safe.Optional(cfg, 60, "servers", 1, "idle"))
//	// 0 safe: $.servers[1].idle: found JSON string, want int; safe.Lax would read it
//	fmt.Println(safe.Optional(safe.Lax(cfg), 60, "servers", 1, "idle")) // 30 <nil>
//
// To read one JSON text many times, or a string, call [ParseJSON] first.
//
// # Paths as text
//
// A string step is always one key, even if it has dots. For a path in dotted,
// JSON Pointer or JSONPath notation, call [Query], or pass the result of [Parse] as
// a step. [Collect], [All] and [Matches] give every match.
//
//	fmt.Println(safe.QueryOr(cfg, "servers[0].port", 0)) // 80
//	ports := safe.MustParse("servers[*].port")
//	fmt.Println(safe.Collect[int](cfg, ports)) // [80 443] <nil>
//
// # Finding the panic first
//
// The command github.com/safe/safe/cmd/safevet reports a misspelt field in a path.
// With -bounds=likely, it also reports the indexes and ranges that input can break, in any Go code.
//
// # Edits
//
// [Edit] sets, appends, inserts, deletes, merges and renames along the same paths, and
// makes what is absent on the way. [Update], [UpdateMatches] and [DeleteFunc] give each
// match to a function, and so change only what is there.
//
//	next := func(port int) (int, error) { return port + 1, nil }
//	err := errors.Join(
//		safe.Edit(&cfg, "servers", 1, "idle").Delete(),
//		safe.Edit(&cfg, "debug").Set(true),
//		safe.Update(&cfg, next, ports),
//	)
//	fmt.Println(string(cfg), err)
//	// {"servers": [{"port": 81}, {"port": 444}], "debug": true} <nil>
//
// # Promises
//
//   - No index, key, path or shape of data causes a panic or an endless loop, but
//     for [MustParse], [MapGet] where m[k] panics, and a panic in a method or
//     function that you supply, such as Len on a nil pointer in a [List].
//   - A read writes nothing, though a container's own Get may, and takes no lock.
//     Many goroutines may read at once, if none is changing the value.
//   - A stored 0, "" or false is found, and [Optional] never hides a wrong value.
//   - No number is silently wrapped or truncated.
//   - An edit makes just the change that was asked for, or none.
//
// Where a bad index would be a bug, plain s[i] and its panic are the right tool.
package safe
