package trial

import (
	"encoding/json"
	"math"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/safe/safe"
)

// This file guesses which steps lead somewhere in a value, so that a random path can follow
// them. It does not ask the library, and need not be right: a wrong guess tests a failure.

// A child is a part of a value, with a step that may lead to it.
type child struct {
	step  any
	value reflect.Value
}

// maxPointers ends a chain of pointers that leads to itself.
const maxPointers = 10

// indirect follows pointers and interfaces. At a nil pointer it goes on with a zero value,
// as an edit does. At a nil interface it gives the zero Value.
func indirect(v reflect.Value) reflect.Value {
	for range maxPointers {
		if v.Kind() != reflect.Pointer && v.Kind() != reflect.Interface {
			break
		}
		if v.Kind() == reflect.Pointer && v.IsNil() {
			v = reflect.New(v.Type().Elem())
		}
		v = v.Elem()
	}
	return v
}

func children(v reflect.Value) []child {
	v = indirect(v)
	if !v.IsValid() || v.Type() == laxType || isAtom(v.Type()) {
		return nil
	}
	if decoded, ok := decodeText(v); ok {
		return children(decoded)
	}

	switch {
	case v.Kind() == reflect.Map, v.Type() == reflect.TypeFor[sync.Map]():
		var all []child
		for _, e := range entriesOf(v) {
			all = append(all, child{e.key, e.value})
		}
		return slices.DeleteFunc(all, hasNaNKey)
	case v.Kind() == reflect.Slice, v.Kind() == reflect.Array:
		return elementsOf(v)
	case v.Kind() == reflect.Struct:
		return fieldsOf(addressable(v))
	}
	return nil
}

// hasNaNKey reports whether c is an entry that only a search can reach. An edit at its key
// would add a second such entry, and a view has no order for the two.
func hasNaNKey(c child) bool {
	key, ok := c.step.(float64)
	return ok && math.IsNaN(key)
}

// decodeText returns the decoded form of v, if that is JSON text of any type, even a string.
func decodeText(v reflect.Value) (reflect.Value, bool) {
	var text string
	switch {
	case v.Type() == reflect.TypeFor[safe.JSON]():
		j := v.Interface().(safe.JSON)
		text = j.String()
	case v.Kind() == reflect.Slice && v.Type().Elem().Kind() == reflect.Uint8:
		text = string(v.Bytes())
	case v.Kind() == reflect.String && strings.ContainsAny(v.String(), "[{"):
		text = v.String()
	default:
		return reflect.Value{}, false
	}

	var decoded any
	decoder := json.NewDecoder(strings.NewReader(strings.TrimPrefix(text, "\ufeff")))
	decoder.UseNumber()
	err := decoder.Decode(&decoded)
	return reflect.ValueOf(decoded), err == nil
}

func elementsOf(v reflect.Value) []child {
	var all []child
	for i := range v.Len() {
		element := v.Index(i)
		all = append(all, child{i, element})

		switch element.Interface().(type) {
		case pair, yamlPair, reversedPair:
			p := indirect(element)
			all = append(all, child{p.FieldByName("Key").Interface(), p.FieldByName("Value")})
		}
	}
	return all
}

func fieldsOf(v reflect.Value) []child {
	var all []child
	for i := range v.NumField() {
		field := v.Type().Field(i)
		value := unlocked(v.Field(i))

		if field.Name != "items" {
			for _, name := range namesOf(field) {
				all = append(all, child{name, value})
			}
		}
		if lendsNames(field) && !mayLeadBack(value) {
			all = append(all, children(value)...)
		}
	}
	return all
}

// lendsNames reports whether the children of a field may be reached without naming it.
func lendsNames(field reflect.StructField) bool {
	return field.Anonymous || slices.Contains([]string{"items", "Value", "V", "Rest", "More", "Meta", "Base", "Table"}, field.Name)
}

// mayLeadBack reports whether the field v might point to the struct that it is in.
func mayLeadBack(v reflect.Value) bool {
	return v.Type() == anyType && v.Elem().Kind() == reflect.Pointer
}

// namesOf returns the Go name of a field, and those in its tags.
func namesOf(field reflect.StructField) []string {
	names := []string{field.Name}
	for _, tag := range []string{"json", "yaml", "toml", "bson", "db", "mapstructure"} {
		name, _, _ := strings.Cut(field.Tag.Get(tag), ",")
		if name != "" && name != "-" {
			names = append(names, name)
		}
	}
	if field.Tag.Get("protobuf") != "" {
		names = append(names, "p_q", "pQ")
	}
	return names
}

// traitOf names the kind of container that v is, after any pointers.
func traitOf(v reflect.Value) string {
	t := indirect(v).Type()
	for _, family := range families {
		if slices.Contains(family.types, t) || slices.Contains(family.types, reflect.PointerTo(t)) {
			return family.trait
		}
	}
	return t.Kind().String()
}
