// Package safe reads from collections and nested data without panics, and edits
// nested data without surprises.
//
// # One step: typed accessors
//
// These cost what the hand-written check costs. Get is exact: a negative index
// is a miss. At counts a negative index from the end.
//
//	safe.Get(s, i-1)               // (value, ok); a miss when i is 0
//	safe.AtOr(s, -1, def)          // Or takes a default
//	safe.MapGetOrElse(m, k, load)  // OrElse takes a function, called only on a miss
//
// There are accessors for slices ([Get], [At], [First], [Last], [Pop], [Slice]),
// maps ([MapGet], [LookupOr]), indexable types ([ListGet], [ListAt]), strings
// ([RuneAt], [Substring]), iterators ([SeqAt]) and pointers ([Deref]).
//
// # Many steps: paths
//
// A path goes through any mix of maps, lists, structs and pointers, and converts
// what it finds where nothing is lost. Choose by what a failure should do:
//
//	safe.Path[int](cfg, "servers", -1, "port")       // (value, ok)
//	safe.PathOr(cfg, 80, "servers", -1, "port")      // the default on any failure
//	safe.Require[int](cfg, "servers", -1, "port")    // an error that says where
//	safe.Optional(cfg, 80, "servers", -1, "port")    // the default if absent, an error if wrong
//
// A path can also be text: dotted, JSON Pointer or JSONPath. See [Parse]. [Query]
// reads one value, and [All] and [Collect] every match of servers[*].port.
// The root may be JSON text, as a []byte or from [ParseJSON], or loosely typed, through [Lax].
//
// # Edits
//
// [Edit] sets, appends, inserts and deletes along the same paths, in Go values and in JSON text.
// [Update] and [DeleteFunc] give each match to a function, and so change only what is there:
//
//	err := safe.Edit(&cfg, "servers", 0, "port").Set(443)
//	err = safe.Update(&cfg, mask, safe.MustParse("users[*].password"))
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
