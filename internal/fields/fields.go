// Package fields decides which field of a struct a name means. It works on a
// description of the struct, so that the library, with reflect, and the checker,
// with go/types, follow one rule.
//
// Start in fields.go, at [Resolve]. A field is hidden if it is tagged `json:"-"`. An inline
// field lends its names or its keys to the struct, as one tagged `yaml:",inline"` does.
package fields

import (
	"reflect"
	"slices"
	"sort"
	"strings"
)

// A Decl describes one field as it is declared. S identifies a struct type.
type Decl[S comparable] struct {
	Name     string
	Tag      reflect.StructTag
	Exported bool
	Embedded bool
	IsMap    bool
	IsText   bool // it is JSON text, or points to some
	Struct   S    // the struct that the field is, or points to, or else zero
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
	Sealed  bool // an embedded struct of an unexported type: it can only be stepped through
	Late    bool // the name gives way to a key that the struct's own Get method has
	Inline  bool // it lends its names to the struct
	Lent    bool // it is inside such a field
	Rest    bool // it lends the names of its members, but stays a member itself
	Omit    bool // an encoder leaves it out if it is nil
}

// A Scope is a set of the names of a struct.
type Scope uint8

// The scopes.
const (
	Public Scope = iota // for text: as if the fields tagged `json:"-"` were not there
	All                 // for Go code
	Own                 // for "..": Public, less the names that it will find in a child
)

// A Table holds the names of one struct type.
type Table struct {
	names  [3]map[string]*Field
	sorted [3][]string
	maps   [3][][]int

	// Children is what ".." enters, in order of declaration: each public field
	// once, with the fields of an embedded struct that has no name in its place.
	Children []*Field

	// Listed is Children, with the fields of each inline struct after that struct.
	Listed []*Field

	// Private is set if some field, perhaps a promoted one, is unexported and not embedded.
	Private bool
}

// Lookup returns what name means, or nil.
func (t *Table) Lookup(name string, in Scope) *Field { return t.names[in][name] }

// Maps returns the indexes of the inline maps and texts, whose keys are names too.
func (t *Table) Maps(in Scope) [][]int { return t.maps[in] }

// Names returns, sorted, the names that Lookup resolves without a Problem. The caller must not change them.
func (t *Table) Names(in Scope) []string {
	return t.sorted[in]
}

// Fold returns the fields that can be read by name in some letter case.
func (t *Table) Fold(name string, in Scope) (found []*Field) {
	for other, f := range t.names[in] {
		if f.Problem == None && strings.EqualFold(name, other) {
			found = append(found, f)
		}
	}
	return found
}

// Same reports whether f and g are one field that can be read. Either may be nil.
func Same(f, g *Field) bool {
	return f != nil && g != nil && f.Problem == None && g.Problem == None && slices.Equal(f.Index, g.Index)
}

// behindName is added to the depth, under a tag, of the fields of an embedded
// struct that has a name of its own under that tag. An encoder does not promote
// those fields, so they give way to all that it does promote.
const behindName = 1 << 16

// A candidate is a field at any depth of embedding.
type candidate struct {
	index  []int
	names  names
	depths [namespaces]int

	exported, hidden bool
	private          bool
	promotes         bool // it is an embedded struct with no name of its own
	child            bool // it is one with a name
	inline, isMap    bool
	rest, omit       bool
	inChild, lent    bool // a field on the way to it is a child, or is inline
	yaml             bool // yaml inlines it, so its fields count as those of a struct with a yaml tag
}

// Resolve returns the table of the struct root, whose fields decls describes.
func Resolve[S comparable](root S, decls func(S) []Decl[S]) *Table {
	var scopes [3][]candidate
	for _, c := range collect(nil, candidate{}, []S{root}, decls) {
		for in, has := range [...]bool{All: true, Public: !c.hidden, Own: !c.hidden && !c.inChild && !c.lent} {
			if has {
				scopes[in] = append(scopes[in], c)
			}
		}
	}
	t := new(Table)
	for in, list := range scopes {
		t.names[in] = resolve(list)
		for name, f := range t.names[in] {
			if f.Problem == None {
				t.sorted[in] = append(t.sorted[in], name)
			}
		}
		sort.Sort(byText(t.sorted[in]))
		for _, c := range list {
			if (c.inline && c.isMap || c.rest) && !c.inChild && Scope(in) != Own {
				t.maps[in] = append(t.maps[in], c.index)
			}
		}
	}
	t.Private = slices.ContainsFunc(scopes[All], func(c candidate) bool { return c.private })
	for _, c := range scopes[Public] {
		if c.promotes || c.inChild {
			continue
		}
		f := t.nameOf(&c, Public)
		if f == nil {
			f = t.nameOf(&c, Own)
		}
		if f != nil {
			t.Listed = append(t.Listed, f)
		}
		if f != nil && !c.lent {
			t.Children = append(t.Children, f)
		}
	}
	return t
}

// byText sorts through the interface, which package value links anyway.
type byText []string

func (s byText) Len() int           { return len(s) }
func (s byText) Less(i, j int) bool { return s[i] < s[j] }
func (s byText) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

// nameOf returns the first name that means c, or nil. A child prefers its tag.
func (t *Table) nameOf(c *candidate, in Scope) *Field {
	names := c.names[:]
	if c.child {
		names = append(slices.Clone(names[1:]), names[goName])
	}
	for _, name := range names {
		if f := t.names[in][name]; Same(f, &Field{Index: c.index}) {
			return f
		}
	}
	return nil
}

// collect appends the fields of the last struct in chain, which is the field outer.
func collect[S comparable](list []candidate, outer candidate, chain []S, decls func(S) []Decl[S]) []candidate {
	var none S
	all := decls(chain[len(chain)-1])
	yaml := outer.yaml || slices.ContainsFunc(all, func(d Decl[S]) bool { return hasYAML(d.Tag) })
	for i, d := range all {
		embeds := d.Embedded && d.Struct != none
		c := candidate{
			index:    append(slices.Clip(outer.index), i),
			names:    namesOf(d.Name, d.Tag, yaml),
			exported: d.Exported,
			private:  !d.Exported && !d.Embedded && !outer.lent && !outer.inline,
			hidden:   outer.hidden || IsHidden(d.Tag),
			child:    embeds && IsNamed(d.Tag),
			inline:   !embeds && d.Exported && (d.IsMap || d.Struct != none) && isInline(d.Tag),
			isMap:    d.IsMap,
			omit:     omitsNil(d.Tag),
			inChild:  outer.inChild || outer.child,
			lent:     outer.lent || outer.inline,
			yaml:     lends(d.Tag.Get("yaml")),
		}
		c.promotes, c.rest = embeds && !c.child, d.Exported && !c.inline && collectsRest(d)
		for n := range c.depths {
			if c.depths[n] = outer.depths[n] + 1; outer.isNamedIn(n) {
				c.depths[n] += behindName
			}
		}
		list = append(list, c)
		if (embeds || c.inline && !d.IsMap) && !slices.Contains(chain, d.Struct) {
			list = collect(list, c, append(chain, d.Struct), decls)
		}
	}
	return list
}

// isNamedIn reports whether the encoder of a namespace keeps the fields of c inside c.
func (c *candidate) isNamedIn(namespace int) bool {
	switch namespace {
	case goName:
		return false
	case jsonDefault:
		return c.names[jsonTag] != ""
	case yamlDefault:
		return c.names[yamlTag] != "" || c.names[yamlDefault] != ""
	}
	return c.names[namespace] != ""
}

// resolve gives each name to the shallowest field that has it, in the first
// namespace where there is just one such field and it can be read.
func resolve(list []candidate) map[string]*Field {
	names := map[string]*Field{}
	for round, end := range [...]int{firstLate, namespaces} {
		for n := range end {
			for name, f := range claims(list, n, round > 0) {
				if earlier := names[name]; earlier == nil || f.Problem < earlier.Problem {
					names[name] = f
				}
			}
		}
	}
	return names
}

// claims returns what each name means in one namespace. Lent and sealed fields have
// only late names.
func claims(list []candidate, namespace int, late bool) map[string]*Field {
	claims, depths := map[string]*Field{}, map[string]int{}
	for _, c := range list {
		name, depth := c.names[namespace], c.depths[namespace]
		switch rival := claims[name]; {
		case name == "" || c.lent && !late:
		case !c.exported && (!late || !c.child || namespace == goName):
			if rival == nil && namespace != yamlDefault {
				claims[name] = &Field{Name: name, Problem: Unexported}
			}
		case rival == nil || rival.Problem == Unexported || depth < depths[name]:
			claims[name] = &Field{Name: name, Index: c.index, Sealed: !c.exported, Late: late, Inline: c.inline, Lent: c.lent, Rest: c.rest, Omit: c.omit}
			depths[name] = depth
		case depth == depths[name]:
			rival.Problem = Ambiguous
		}
	}
	return claims
}
