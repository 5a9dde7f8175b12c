package safe

import "github.com/safe/safe/internal/edit"

// Update replaces each value that steps match with what f returns for it. It changes only
// what is there, and so never adds a key. The root is as for [Edit].
//
//	mask := func(string) (string, error) { return "***", nil }
//	err := safe.Update(&doc, mask, safe.MustParse("users[*].password"))
//
// The matches are those of [Collect], and one that is no T is an error, unless the path has ".."
// and ends in "*" or a filter. No match is [ErrNotFound], or [ErrNil] as for [Require].
//
// The function is called once for each place, in the order of [Matches], but not below a value
// that it has replaced. It must not change the root or its argument. Nothing is written until
// it has seen every match, so if it panics, or returns an error, the root is as it was. That
// error is returned as it is.
//
// A result that is deeply equal to the argument is not written. Any other is stored as by
// [Editor.Set], in the form of the old value: a number keeps its Go type if it fits, and what was
// read from text, such as a duration, is stored as text. In a map or a list, a member that is equal
// to the one given keeps its bytes, its Go type and its position.
//
// At "..*", bytes and structs that marshal to a scalar are not taken apart, and a number that
// marshals to text is offered only as its own type or as an interface.
func Update[T any](root any, f func(T) (T, error), steps ...any) error {
	if isDone, err := edit.TryUpdate(root, f, steps, stepList(steps).expr); isDone {
		return err
	}
	report, err := edit.Update(root, f, steps, stepList(steps).expr)
	if err != nil {
		return err
	}
	return errorFor(report)
}

// UpdateMatches is like [Update], but also tells f where each match is, as [DeleteFunc] does.
// Use it to change values by the names of their keys: a loop of [Matches] and [Edit] would make
// a new JSON text for each.
func UpdateMatches[T any](root any, f func(where []any, value T) (T, error), steps ...any) error {
	report, err := edit.UpdateMatches(root, f, steps, stepList(steps).expr)
	if err != nil {
		return err
	}
	return errorFor(report)
}

// DeleteFunc is like [Editor.Delete], but deletes only the matches for which del returns true.
// No match is no error. Unlike in a loop over [Matches], no index shifts on the way.
//
// The matches and the calls are as for [Update]. The steps in where are as from Matches, in
// a new slice, so [Last] of it is the key, the index or the Go name of the field. In a list of
// pairs, such as a bson.D, del gets the key and the Value of each pair.
//
// Below the root, ".." does not look into a []byte, a yaml.Node or JSON inside a string, so a secret there stays.
func DeleteFunc[T any](root any, del func(where []any, value T) bool, steps ...any) error {
	return errorFor(edit.DeleteFunc(root, del, steps, stepList(steps).expr))
}
