package older

import (
	"io/fs"
	"net"
	"reflect"
)

// corrections lists the results of the second release that were wrong, by their number in
// docs/upgrading.md. Each says on which trials it may show. Correction 10 changes no value
// that a read returns, but what can be read from that.
var corrections = []struct {
	name    string
	applies func(c trial, want reflect.Type) bool
}{
	{"1: bytes that marshal to JSON are that JSON", func(c trial, want reflect.Type) bool {
		return c.has(jsonBytes) || c.has(rawText) && want == reflect.TypeFor[net.IP]()
	}},
	{"2: lax bytes that are text are no numbers", func(c trial, _ reflect.Type) bool { return c.lax && c.has(textBytes) }},
	{"3: a lax value is what it marshals to", func(c trial, _ reflect.Type) bool { return c.lax && c.has(marshaler) }},
	{"4: a filter compares what a value stands for", func(c trial, _ reflect.Type) bool { return c.has(filter) && c.has(marshaler|wrapper) }},
	{"5: an omitted field does not exist", func(c trial, _ reflect.Type) bool { return c.has(filter) && c.has(omitted) }},
	{"6: a token is a key of pairs, and a pair is its value", func(c trial, _ reflect.Type) bool { return c.has(pairList) }},
	{"7: no saturated duration or made-up zero time", func(c trial, want reflect.Type) bool { return c.has(clock) && want.PkgPath() == "time" }},
	{"8: inline in TOML lends no names", func(c trial, _ reflect.Type) bool { return c.has(tomlInline) }},
	{"9: blank text is no slice, and a mode is octal", func(c trial, want reflect.Type) bool {
		return c.lax && (c.has(blank) && want.Kind() == reflect.Slice || c.has(digits) && want == reflect.TypeFor[fs.FileMode]())
	}},
}

func (c trial) has(some traits) bool { return c.made&some != 0 }
