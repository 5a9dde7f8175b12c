package walk

import (
	"reflect"

	"github.com/safe/safe/internal/fields"
)

// The functions here take the commonest steps with none of the setting up that a
// run needs. They call no method of the data, and where they are not certain of
// the answer that a run would give, they say Unsure.

// An Answer is the result of a shortcut.
type Answer uint8

// The answers.
const (
	Found Answer = iota
	Absent
	Unsure
)

// Field returns the field of a struct, or of a pointer to one, that a literal
// step names.
func Field(v reflect.Value, name string) (reflect.Value, Answer) {
	if v = pointedTo(v); v.Kind() != reflect.Struct {
		return v, nullOrUnsure(v)
	}
	for _, f := range infoOf(v.Type()).named[bucket(name)] {
		if f.Name == name {
			return promoted(v, f.Index)
		}
	}
	return v, Unsure
}

// A nameIndex holds the fields that a literal step can read, by bucket of their
// name. For the few names of a struct it is faster than a map.
type nameIndex [32][]*fields.Field

func bucket(name string) int {
	if name == "" {
		return 0
	}
	return (len(name) + int(name[0]) + int(name[len(name)-1])) % len(nameIndex{})
}

func indexNames(table *fields.Table) *nameIndex {
	index := new(nameIndex)
	for _, name := range table.Names(true) {
		index[bucket(name)] = append(index[bucket(name)], table.Lookup(name, true))
	}
	return index
}

// Element returns the element of a slice that a literal step selects.
func Element(v reflect.Value, i int) (reflect.Value, Answer) {
	if v = pointedTo(v); v.Kind() != reflect.Slice {
		return v, nullOrUnsure(v)
	}
	if i, ok := position(v.Len(), i); ok {
		return v.Index(i), Found
	}
	return v, Absent
}

func position(n, i int) (int, bool) {
	if i < 0 {
		i += n
	}
	return i, uint(i) < uint(n)
}

// pointedTo follows one interface and one pointer. It returns the zero Value for nil.
func pointedTo(v reflect.Value) reflect.Value {
	if v.Kind() == reflect.Interface {
		v = v.Elem()
	}
	if v.Kind() == reflect.Pointer {
		v = v.Elem()
	}
	return v
}

func nullOrUnsure(v reflect.Value) Answer {
	if v.IsValid() {
		return Unsure
	}
	return Absent
}

func promoted(v reflect.Value, index []int) (reflect.Value, Answer) {
	if len(index) == 1 {
		return v.Field(index[0]), Found
	}
	v, fault := fieldAt(v, index)
	if fault != OK {
		return v, Absent
	}
	return v, Found
}
