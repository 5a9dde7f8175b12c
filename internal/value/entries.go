package value

import (
	"reflect"
	"sort"

	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/methods"
)

// This file lists any map whose entries come through reflect.

// sortEntries puts the entries of a map in the order of their keys.
// Package slices would link a sort of its own for them, of 15 KB.
func sortEntries(entries []methods.Entry) {
	sort.Sort(byKey(entries))
}

type byKey []methods.Entry

func (s byKey) Len() int           { return len(s) }
func (s byKey) Less(i, j int) bool { return keys.Compare(s[i].Key, s[j].Key) < 0 }
func (s byKey) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

// setEntries makes c a map of the given entries. Each has taken so much work to get,
// and has a value of that size.
func (c *Children) setEntries(entries []methods.Entry, cost, valueSize int) {
	c.Kind = Map
	c.n = len(entries)
	c.entries = make([]entry, len(entries))
	total := 0
	for i, e := range entries {
		key := OfReflect(e.Key)
		c.entries[i] = entry{key, OfReflect(e.Value)}
		total += cost
		if text := key.Reflect(); text.Kind() == reflect.String {
			total += limit.TextCost(text.Len())
		}
	}
	c.resolver.Meter.Spend(total)

	// The half is for the look-up of each key when two maps are compared.
	c.size = total + total/2 + len(entries)*valueSize
}
