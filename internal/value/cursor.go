package value

import (
	"reflect"
	"sync"

	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/status"
)

// This file is the fast path for steps that do not branch.

// A Cursor takes steps through the common kinds of container, several times faster than a
// Resolver: it has no state to set up, keeps no locations, and calls no method of the data.
//
// It gives only the answers that a strict Resolver would. For anything else it says Unsure,
// and is of no further use.
type Cursor struct {
	// The value is in one of these, as place says.
	v     reflect.Value
	json  rawjson.Value
	label string
	place place

	borrowed *rawjson.Doc // see Release
	forEdit  bool
	isText   bool // see StartText
	omitted  bool // see Node.Omitted; no step leads on from such a value
}

type place uint8

const (
	placeGo    place = iota
	placeJSON        // in JSON text
	placeLabel       // a value of a map[string]string, which it would allocate to box
)

// smallText is the length up to which a Cursor goes into a RawMessage. If it is unsure after
// all, the text is checked a second time, which only pays for a small one.
const smallText = 4096

// Start puts the zero Cursor at x.
func (c *Cursor) Start(x any) {
	c.v = reflect.ValueOf(x)
}

// StartText is Start for a root that is plain bytes, and is to be read as JSON text.
func (c *Cursor) StartText(x any) {
	c.v = reflect.ValueOf(x)
	c.isText = true
}

// StartEdit is Start for an edit. The Cursor then keeps out of JSON text, which an edit writes
// anew. It takes no name in a list of pairs, where an edit also removes those with an equal key.
// It needs no Release.
func (c *Cursor) StartEdit(x any) {
	c.v = reflect.ValueOf(x)
	c.forEdit = true
}

// Release ends the use of c, and of any Node from it.
func (c *Cursor) Release() {
	if c.borrowed != nil {
		c.borrowed.Release()
	}
}

// Node returns the value that c is at.
func (c *Cursor) Node() Node {
	switch c.place {
	case placeJSON:
		return OfJSON(c.json)
	case placeLabel:
		return Of(c.label)
	}
	n := OfReflect(c.v)
	n.omitted = c.omitted
	return n
}

// Text returns the value, and true, if it is of the type string, or a string in JSON text.
func (c *Cursor) Text() (string, bool) {
	switch c.place {
	case placeJSON:
		if c.json.Kind() != rawjson.String {
			return "", false
		}
		return c.json.Text(), true
	case placeLabel:
		return c.label, true
	}
	v := c.v
	if v.Kind() == reflect.Interface {
		v = v.Elem()
	}
	if v.Kind() != reflect.String || v.Type() != reflect.TypeFor[string]() {
		return "", false
	}
	return v.String(), true
}

// Variable returns the value, if it is in typed memory, and else one that cannot be set.
func (c *Cursor) Variable() reflect.Value {
	if c.place != placeGo {
		return reflect.Value{}
	}
	return c.v
}

// Step moves c to the child that k selects. The code is OK, Unsure, or one that is Absent.
func (c *Cursor) Step(k *keys.Key) status.Code {
	switch c.place {
	case placeJSON:
		return c.stepInJSON(k)
	case placeLabel:
		return status.Unsure
	}

	// A longer chain than this is rare, and may have no end.
	v := c.v
	if v.Kind() == reflect.Pointer {
		v = v.Elem()
	}
	if v.Kind() == reflect.Interface {
		v = v.Elem()
	}
	if v.Kind() == reflect.Pointer {
		v = v.Elem()
	}

	switch v.Kind() {
	case reflect.Invalid:
		return status.Nil
	case reflect.Struct:
		return c.stepInStruct(v, k)
	case reflect.Slice, reflect.Array:
		return c.stepInList(v, k)
	case reflect.Map:
		return c.stepInMap(v, k)
	}
	return status.Unsure
}

func (c *Cursor) stepInStruct(v reflect.Value, k *keys.Key) status.Code {
	t := TypeOf(v.Type())
	if t.Holder == ParsedJSON && !c.forEdit {
		return c.enterJSON(loadJSON(v), k)
	}
	if t.record == nil || !k.IsName {
		return status.Unsure
	}
	f := t.record.field(k.Name, k.Mode.Scope())
	if f == nil {
		return c.stepInSyncMap(v, k)
	}
	// A late field comes after whatever else the struct may hold.
	_, hasOnlyFields := t.container.(*record)
	if f.Sealed || f.Late && !hasOnlyFields {
		return status.Unsure
	}
	if len(f.Index) == 1 {
		c.v = v.Field(f.Index[0])
		c.omitted = isOmitted(c.v, f)
		return status.OK
	}
	field, code := methods.FieldAt(v, f.Index)
	if code != status.OK {
		return status.Unsure
	}
	c.v = field
	c.omitted = isOmitted(field, f)
	return status.OK
}

// stepInSyncMap is for a struct that has no such field. The methods of a sync.Map are not the user's.
func (c *Cursor) stepInSyncMap(v reflect.Value, k *keys.Key) status.Code {
	if v.Type() != reflect.TypeFor[sync.Map]() || !v.CanAddr() || c.forEdit {
		return status.Unsure
	}
	child, ok := v.Addr().Interface().(*sync.Map).Load(k.Name)
	if !ok {
		return status.Unsure
	}
	c.v = reflect.ValueOf(child)
	return status.OK
}

func (c *Cursor) stepInList(v reflect.Value, k *keys.Key) status.Code {
	// Only bytes and structs make a list that is more than its elements.
	element := v.Type().Elem().Kind()
	if element == reflect.Uint8 {
		return c.stepInBytes(v, k)
	}
	if element == reflect.Struct && k.IsName {
		if p, ok := TypeOf(v.Type()).container.(*pairs); ok {
			return c.stepInPairs(v, p, k)
		}
	}
	i, code := position(k, v.Len())
	if code == status.OK {
		c.v = v.Index(i)
	}
	return code
}

// position is k.Position with the codes of a Cursor.
func position(k *keys.Key, n int) (int, status.Code) {
	if !k.IsIndex {
		return 0, status.Unsure
	}
	i, code := k.Position(n)
	if code == status.Mismatch {
		return 0, status.Unsure
	}
	return i, code
}

func (c *Cursor) stepInMap(v reflect.Value, k *keys.Key) status.Code {
	// What decoders make needs no look at its type.
	x := v.Interface()
	switch m := x.(type) {
	case map[string]any:
		return c.stepInObject(m, k)
	case map[string]string:
		return c.stepInLabels(m, k)
	case map[any]any:
		return c.stepInYAML(m, k)
	}
	switch m := TypeOf(v.Type()).container.(type) {
	case object:
		return c.stepInObject(unnamed[map[string]any](x), k)
	case labels:
		return c.stepInLabels(unnamed[map[string]string](x), k)
	case *goMap:
		return c.stepInGoMap(v, m, k)
	}
	return status.Unsure
}

func (c *Cursor) stepInObject(m map[string]any, k *keys.Key) status.Code {
	if !k.IsName {
		return status.Unsure
	}
	child, ok := m[k.Name]
	c.v = reflect.ValueOf(child)
	return status.Found(ok)
}

func (c *Cursor) stepInLabels(m map[string]string, k *keys.Key) status.Code {
	if !k.IsName {
		return status.Unsure
	}
	label, ok := m[k.Name]
	c.label = label
	c.place = placeLabel
	return status.Found(ok)
}

func (c *Cursor) stepInYAML(m map[any]any, k *keys.Key) status.Code {
	if k.IsIndex {
		return status.Unsure // The key could be of any integer type.
	}
	child, ok := m[k.Name]
	c.v = reflect.ValueOf(child)
	return status.Found(ok)
}

func (c *Cursor) stepInGoMap(v reflect.Value, m *goMap, k *keys.Key) status.Code {
	if !m.keys.IsPlain() {
		return status.Unsure
	}
	table := keys.Table{Keys: m.keys, Map: v}
	code := status.Mismatch
	if k.IsName {
		c.v, code = table.ByName(k)
	}
	if k.IsIndex && code == status.Mismatch {
		c.v, code = table.ByIndex(k)
	}
	if code == status.Mismatch {
		return status.Unsure
	}
	return code
}

func (c *Cursor) stepInPairs(v reflect.Value, p *pairs, k *keys.Key) status.Code {
	if k.IsIndex || c.forEdit {
		return status.Unsure
	}
	i := p.find(v, k)
	if i == NoIndex {
		return status.NoKey
	}
	c.v = v.Index(i).Field(p.valueField)
	return status.OK
}

// stepInBytes goes into a small JSON text.
func (c *Cursor) stepInBytes(v reflect.Value, k *keys.Key) status.Code {
	isText := c.isText || TypeOf(v.Type()).Holder == RawJSON
	if !isText || v.Len() == 0 || v.Len() > smallText || c.forEdit {
		return status.Unsure
	}
	root, err := rawjson.Borrow("", v.Bytes())
	if err != nil {
		return status.Unsure
	}
	c.borrowed = root.Doc
	return c.enterJSON(root, k)
}

// enterJSON moves c to root, and takes k there.
func (c *Cursor) enterJSON(root rawjson.Value, k *keys.Key) status.Code {
	c.json = root
	c.place = placeJSON
	return c.stepInJSON(k)
}

func (c *Cursor) stepInJSON(k *keys.Key) status.Code {
	kind := c.json.Kind()
	switch {
	case kind == rawjson.Object && k.IsName:
		child, _, ok := c.json.Lookup(k.Name)
		c.json = child
		return status.Found(ok)
	case kind == rawjson.Array:
		i, code := position(k, c.json.Len())
		if code == status.OK {
			c.json = c.json.At(i)
		}
		return code
	case kind == rawjson.Null:
		return status.Nil
	}
	return status.Unsure
}
