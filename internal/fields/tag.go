package fields

import (
	"reflect"
	"slices"
	"strings"
)

// The namespaces, in the order in which a name is looked for.
const (
	goName = iota
	jsonTag
	yamlTag
	tomlTag
	jsonDefault // the Go name, of a field that has no json name
	yamlDefault // the same in lower case, for yaml
	protobufName
	protobufJSON
	mapstructureTag
	bsonTag
	dbTag

	namespaces
	firstLate = jsonDefault
)

// keys holds the key of each namespace whose tag is a name and then options.
var keys = [namespaces]string{
	jsonTag: "json", yamlTag: "yaml", tomlTag: "toml", mapstructureTag: "mapstructure", bsonTag: "bson", dbTag: "db",
}

// names holds the name of a field in each namespace, or "".
type names [namespaces]string

// namesOf returns the names of a field. If yaml is set, its struct has a yaml tag.
func namesOf(name string, tag reflect.StructTag, yaml bool) (all names) {
	for n, key := range keys {
		if value := tag.Get(key); key != "" && value != "-" {
			all[n], _, _ = strings.Cut(value, ",")
		}
	}
	for _, option := range strings.Split(tag.Get("protobuf"), ",") {
		switch key, value, _ := strings.Cut(option, "="); key {
		case "name":
			all[protobufName] = value
		case "json":
			all[protobufJSON] = value
		}
	}
	if all[goName] = name; all[jsonTag] == "" && !IsHidden(tag) {
		all[jsonDefault] = name
	}
	if yaml && all[yamlTag] == "" && tag.Get("yaml") != "-" && !lends(tag.Get("yaml")) {
		all[yamlDefault] = strings.ToLower(name)
	}
	return all
}

// IsHidden reports whether a field with this tag is hidden from text.
func IsHidden(tag reflect.StructTag) bool { return tag.Get("json") == "-" }

// IsNamed reports whether an embedded struct with this tag is a child. The first tag
// decides: Kubernetes inlines structs in JSON that have a name in protobuf.
func IsNamed(tag reflect.StructTag) bool {
	all := namesOf("", tag, false)
	for n, key := range keys {
		if _, tagged := tag.Lookup(key); tagged && key != "" || all[n] != "" {
			return all[n] != ""
		}
	}
	return false
}

func hasYAML(tag reflect.StructTag) bool {
	_, ok := tag.Lookup("yaml")
	return ok
}

func isInline(tag reflect.StructTag) bool {
	return slices.ContainsFunc(keys[:], func(key string) bool {
		return key != "" && key != "toml" && lends(tag.Get(key)) // In TOML, inline is a matter of layout.
	})
}

// collectsRest reports whether d is where a decoder puts the members that no field is for,
// beside an inline map.
func collectsRest[S comparable](d Decl[S]) bool {
	return d.IsMap && hasOption(d.Tag.Get("mapstructure"), "remain") || d.IsText && hasOption(d.Tag.Get("json"), "embed")
}

// omitsNil reports whether an encoder leaves out a nil field with this tag. The first tag decides.
func omitsNil(tag reflect.StructTag) bool {
	for _, key := range keys {
		if value, tagged := tag.Lookup(key); tagged && key != "" {
			return hasOption(value, "omitempty", "omitzero")
		}
	}
	return false
}

// lends reports whether the value of a tag has an option that lifts a field's names.
func lends(value string) bool { return hasOption(value, "inline", "embed", "squash") }

func hasOption(value string, wanted ...string) bool {
	return slices.ContainsFunc(strings.Split(value, ",")[1:], func(option string) bool { return slices.Contains(wanted, option) })
}
