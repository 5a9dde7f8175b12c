package safe

import "github.com/safe/safe/internal/edit"

// An Editor is a root and a path, from [Edit]. Making one changes nothing. It may be used
// again: each call walks the path afresh.
//
// An edit makes just the change that was asked for, at every place that the path matches,
// or returns a [*PathError] and changes nothing. A variable that several routes lead to is
// changed once. An edit is a write, and needs your lock as any other does.
type Editor struct {
	root  func() any // A field of type any would take steps with it to the heap.
	steps stepList
}

// Edit returns an [Editor] for the place that steps lead to, as they would for [Path]:
//
//	err := safe.Edit(&doc, "spec", "replicas").Set(3)
//
// The root is a pointer, or a map or slice that can be changed in place. For JSON text it is the
// address of a []byte, a json.RawMessage or a [*JSON]; that gets new text, in which every other byte
// stays. A slice that is passed as steps... is not copied.
//
// What looks like a mistake is [ErrType], with a hint: a path that is passed as one string, the
// spelling of another tool, a header's key in another case, a filter that cannot compare its
// values, or a lone index or "*" on valid JSON in a []byte, which would change single bytes.
func Edit(root any, steps ...any) Editor { return Editor{func() any { return root }, steps} }

func (e Editor) target() any {
	if e.root == nil {
		return nil
	}
	return e.root()
}

// Set stores value at the path. What is absent or nil on the way is made, but a list is never
// padded, and a value that does not suit a step is never overwritten to make way.
//
// For a typed variable, value is converted as by [Path], so 300 for a uint8 is [ErrRange]; a result
// of [Lax] is converted by those rules. Its maps and slices are copied, and its pointers are not.
// A search, such as items[*].id, that matches nothing is [ErrNotFound].
func (e Editor) Set(value any) error {
	root := e.target()
	if edit.TrySet(root, e.steps, e.steps.expr, value) {
		return nil
	}
	return errorFor(edit.Do(edit.Set, root, e.steps, e.steps.expr, value))
}

// Append adds values to the list at the path, which it makes if it is absent. Each is converted
// and copied as for [Editor.Set].
//
// A slice grows as by append, so it may write to its spare capacity, which a longer slice may
// share. But if that would overwrite anything but zero values, it is copied.
func (e Editor) Append(values ...any) error {
	root := e.target()
	if edit.TryAppend(root, e.steps, e.steps.expr, values) {
		return nil
	}
	return errorFor(edit.Do(edit.Append, root, e.steps, e.steps.expr, values...))
}

// Insert puts values before the element at the path, or before each one that it matches, in a
// new slice. Each is converted and copied as for [Editor.Set].
//
// The index equal to the length, or a Pointer's "-", adds them at the end, so the index 0 also
// fills an empty list, and makes an absent one. Any other index is [ErrNotFound]. A place that
// is not in a list, or is in an array, is [ErrType].
func (e Editor) Insert(values ...any) error {
	return errorFor(edit.Do(edit.Insert, e.target(), e.steps, e.steps.expr, values...))
}

// Delete removes the key or the element at the path, or sets the field there to its zero value.
// The other elements close up in a new slice. What is absent already is no error, but a step
// that does not suit the value is, and so is a field that the struct does not have.
func (e Editor) Delete() error {
	root := e.target()
	if edit.TryDelete(root, e.steps, e.steps.expr) {
		return nil
	}
	return errorFor(edit.Do(edit.Delete, root, e.steps, e.steps.expr))
}

// Merge applies patch at the path, which it makes if it is absent, as a JSON Merge Patch (RFC 7396).
// A member that is null deletes, one that is a map is merged in turn, and any other is stored as
// by [Editor.Set], so a list is replaced whole. A handler for PATCH is:
//
//	err := safe.Edit(&user).Merge(body)
//
// The patch is a map, a list of pairs, or JSON text, which may be plain bytes. If it is nil, null or
// empty bytes, nothing changes; anything else, a struct too, is [ErrType]. Each of its keys is one
// key, and never reaches a field that is tagged `json:"-"`. A field that the struct lacks is [ErrType].
func (e Editor) Merge(patch any) error {
	return errorFor(edit.Merge(e.target(), e.steps, e.steps.expr, patch))
}

// Rename gives the key that the path ends in a new name, at each match, and below a match too.
// The value stays as it is, and so does its position in JSON text and in a list of pairs.
//
// No match is no error, and nor is the name that the key has. It is [ErrType] if the name is taken,
// if two keys of one container match, or if the place is a field or an element.
func (e Editor) Rename(key string) error {
	return errorFor(edit.Rename(e.target(), e.steps, e.steps.expr, key))
}
