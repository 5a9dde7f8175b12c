// Package fields decides which field of a struct a name means. It works on a
// description of the struct, so that the library, with reflect, and the checker,
// with go/types, follow one rule.
package fields

import (
	"reflect"
	"slices"
	"strings"
)

// A Decl describes one field as it is declared. S identifies a struct type.
type Decl[S comparable] struct {
	Name     string
	Tag      reflect.StructTag
	Exported bool
	Embeds   S // the struct that the field embeds, or embeds a pointer to, or else zero
}

// A Problem is why a name that a struct has cannot be read.
type Problem uint8

// The problems, from the least to the most final.
const (
	None Problem = iota
	Ambiguous
	Unexported
)

// A Field is what a name means.
type Field struct {
	Name    string
	Index   []int // as for reflect.Value.FieldByIndex
	Problem Problem
}

// A Table holds the names of one struct type.
type Table struct {
	all    map[string]*Field
	public map[string]*Field // as if the fields tagged `json:"-"` were not there

	// Listed is what a wildcard gives, in order of declaration: each public
	// field once, with the fields of an embedded struct in place of that struct.
	Listed []*Field
}

// Lookup returns what name means, or nil. Only a trusted name, one that was not
// read from text, reaches a field tagged `json:"-"`.
func (t *Table) Lookup(name string, trusted bool) *Field { return t.scope(trusted)[name] }

// Names returns, sorted, the names that Lookup resolves without a Problem.
func (t *Table) Names(trusted bool) []string {
	var names []string
	for name, f := range t.scope(trusted) {
		if f.Problem == None {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

func (t *Table) scope(trusted bool) map[string]*Field {
	if trusted {
		return t.all
	}
	return t.public
}

// namespaces lists where a name is looked for, in order: "" is the Go name, and
// the others are tags.
var namespaces = [...]string{"", "json", "yaml", "toml"}

// behindName is added to the depth, under a tag, of the fields of an embedded
// struct that has a name of its own under that tag. An encoder does not promote
// those fields, so they give way to all that it does promote.
const behindName = 1 << 16

// A candidate is a field at any depth of embedding.
type candidate struct {
	index                    []int
	names                    [len(namespaces)]string
	depths                   [len(namespaces)]int
	exported, hidden, embeds bool
}

// Resolve returns the table of the struct root, whose fields decls describes.
func Resolve[S comparable](root S, decls func(S) []Decl[S]) *Table {
	all := collect(nil, candidate{}, []S{root}, decls)
	public := slices.DeleteFunc(slices.Clone(all), func(c candidate) bool { return c.hidden })
	t := &Table{all: resolve(all), public: resolve(public)}
	for _, c := range public {
		for _, name := range c.names {
			if f := t.public[name]; !c.embeds && f != nil && f.Problem == None && slices.Equal(f.Index, c.index) {
				t.Listed = append(t.Listed, f)
				break
			}
		}
	}
	return t
}

// collect appends the fields of the last struct in chain, which outer embeds.
func collect[S comparable](list []candidate, outer candidate, chain []S, decls func(S) []Decl[S]) []candidate {
	var none S
	for i, d := range decls(chain[len(chain)-1]) {
		c := candidate{
			index:    append(slices.Clip(outer.index), i),
			exported: d.Exported,
			hidden:   outer.hidden || IsHidden(d.Tag),
			embeds:   d.Embeds != none,
		}
		for n, tag := range namespaces {
			c.names[n], c.depths[n] = nameIn(tag, d.Name, d.Tag), outer.depths[n]+1
			if n > 0 && outer.names[n] != "" {
				c.depths[n] += behindName
			}
		}
		list = append(list, c)
		if c.embeds && !slices.Contains(chain, d.Embeds) {
			list = collect(list, c, append(chain, d.Embeds), decls)
		}
	}
	return list
}

// IsHidden reports whether a field with this tag is hidden from text.
func IsHidden(tag reflect.StructTag) bool { return tag.Get("json") == "-" }

// nameIn returns the name of a field in a namespace, or "" if it has none.
func nameIn(namespace, goName string, tag reflect.StructTag) string {
	if namespace == "" {
		return goName
	}
	value := tag.Get(namespace)
	if value == "-" {
		return ""
	}
	name, _, _ := strings.Cut(value, ",")
	return name
}

// resolve gives each name to the shallowest field that has it, in the first
// namespace where there is just one such field and it is exported.
func resolve(list []candidate) map[string]*Field {
	names := map[string]*Field{}
	for n := range namespaces {
		claims, depths := map[string]*Field{}, map[string]int{}
		for _, c := range list {
			name := c.names[n]
			switch rival := claims[name]; {
			case name == "":
			case !c.exported:
				if rival == nil {
					claims[name] = &Field{Name: name, Problem: Unexported}
				}
			case rival == nil || rival.Problem == Unexported || c.depths[n] < depths[name]:
				claims[name], depths[name] = &Field{Name: name, Index: c.index}, c.depths[n]
			case c.depths[n] == depths[name]:
				rival.Problem = Ambiguous
			}
		}
		for name, f := range claims {
			if earlier := names[name]; earlier == nil || f.Problem < earlier.Problem {
				names[name] = f
			}
		}
	}
	return names
}
