package shape

import (
	"reflect"
	"slices"

	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/work"
)

// A pairs is a slice of structs that have just a Key and a Value, as bson.D and
// yaml.MapSlice are. It is a list that also answers a name.
type pairs struct {
	*slice
	key, value int // the indexes of the fields
}

// isPairs reports whether the slice t is one.
func isPairs(t reflect.Type) bool {
	if t = t.Elem(); t.Kind() != reflect.Struct || t.NumField() != 2 {
		return false
	}
	key, _ := t.FieldByName("Key")
	value, _ := t.FieldByName("Value")
	dynamic := reflect.TypeFor[any]()
	return len(key.Index) == 1 && len(value.Index) == 1 && value.Type == dynamic &&
		(key.Type == dynamic || key.Type.Kind() == reflect.String) && key.Tag.Get("json") != "-" && value.Tag.Get("json") != "-"
}

func newPairs(t reflect.Type) *pairs {
	key, _ := t.Elem().FieldByName("Key")
	return &pairs{newSlice(t), key.Index[0], 1 - key.Index[0]}
}

func (*pairs) form(_ Value, mode keys.Mode) Form {
	if mode&keys.Entries != 0 {
		return Map
	}
	return List
}

func (p *pairs) keyAt(v reflect.Value, i int) reflect.Value {
	key := v.Index(i).Field(p.key)
	if key.Kind() == reflect.Interface {
		return key.Elem()
	}
	return key
}

// named takes the last of equal keys, as a decoder to a map would. A token that is
// an index of the list is left to be one.
func (p *pairs) named(c *Context, v Value, k keys.Key) (Value, status.Fault) {
	n := v.rv.Len()
	if _, fault := k.Position(n); k.IsIndex && fault == status.OK {
		return Value{}, status.Mismatch
	}
	if c != nil && c.Branched && !c.Search(v.rv, n, work.CostScan+len(k.Name)/work.BytesInUnit) {
		return Value{}, status.TooMuch
	}
	at := -1
	for i := n - 1; i >= 0; i-- {
		key := p.keyAt(v.rv, i)
		if key.Kind() == reflect.String && key.String() == k.Name {
			at = i
			break
		}
		if integer, ok := number.Of(key); ok && k.IsIndex && at < 0 && integer == k.Index {
			at = i
		}
	}
	if at < 0 {
		return Value{}, status.NoKey
	}
	return OfReflect(v.rv.Index(at).Field(p.value)), status.OK
}

func (*pairs) spell(k keys.Key) any {
	if k.IsIndex {
		return []string{k.Name}
	}
	return k.Name
}

func (p *pairs) list(c *Context, l *Listing) status.Fault {
	if l.mode&keys.Entries == 0 {
		return p.slice.list(c, l)
	}
	v, seen := l.parent.rv, map[any]bool{}
	l.entries = make([]entry, 0, v.Len())
	for i := v.Len() - 1; i >= 0; i-- {
		if key := p.keyAt(v, i); key.IsValid() && keys.Hashable(key) {
			if seen[key.Interface()] {
				continue
			}
			seen[key.Interface()] = true
		}
		l.entries = append(l.entries, entry{OfReflect(v.Index(i).Field(p.key)), OfReflect(v.Index(i).Field(p.value))})
	}
	slices.Reverse(l.entries)
	l.size, l.cost = v.Len()*p.weight, l.cost+work.CostReflect*(v.Len()-len(l.entries))
	l.setEntries()
	return status.OK
}
