package value

import "github.com/safe/safe/internal/fields"

// A nameTable holds the fields of a struct that can be read, by name.
//
// It is a hash table whose hash looks at only two bytes. For the few names of a struct, that
// is about three times as fast as a map, which would be a third of a read through structs.
type nameTable [32][]namedField

// A namedField is what a name means in each [fields.Scope]. It is nil where it means nothing.
type namedField struct {
	name    string
	byScope [len(scopes)]*fields.Field
}

var scopes = [...]fields.Scope{fields.Public, fields.All, fields.Own}

func bucketOf(name string) uint {
	if name == "" {
		return 0
	}
	hash := uint(len(name)) + uint(name[0]) + uint(name[len(name)-1])
	return hash % uint(len(nameTable{}))
}

// fill adds all the names of table.
func (t *nameTable) fill(table *fields.Table) {
	for _, scope := range scopes {
		for _, name := range table.Names(scope) {
			if t.find(name) == nil {
				bucket := &t[bucketOf(name)]
				*bucket = append(*bucket, namedField{name: name})
			}
			t.find(name).byScope[scope] = table.Lookup(name, scope)
		}
	}
}

func (t *nameTable) find(name string) *namedField {
	bucket := t[bucketOf(name)]
	for i := range bucket {
		if bucket[i].name == name {
			return &bucket[i]
		}
	}
	return nil
}
