package value

import (
	"reflect"

	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/reuse"
	"github.com/safe/safe/internal/status"
)

// This file goes into JSON text. One call checks each text once.

// indirectJSON is Indirect for a holder of JSON text.
func (r *Resolver) indirectJSON(holder Node) (Node, *Type, status.Code) {
	root, code := r.OpenJSON(holder)
	if code != status.OK {
		return holder, nil, code
	}
	return withJSONType(root)
}

// OpenJSON returns the root of the text that n holds. It is a safe.JSON, any bytes, or null.
func (r *Resolver) OpenJSON(n Node) (Node, status.Code) {
	v := n.Reflect()
	switch {
	case n.Sealed():
		return Node{}, status.Sealed
	case v.Kind() == reflect.Struct:
		return OfJSON(loadJSON(v)), status.OK
	case v.Kind() == reflect.Slice && v.Len() > 0:
		return r.parseBytes(v)
	}
	return OfJSON(rawjson.Value{}), status.OK
}

// loadJSON returns the value in v, a safe.JSON.
func loadJSON(v reflect.Value) rawjson.Value {
	if v.CanAddr() {
		return rawjson.Load(v.Addr().Interface()) // Interface would copy the struct to the heap.
	}
	return rawjson.Load(v.Interface())
}

// parseBytes is parse for bytes that are not empty.
func (r *Resolver) parseBytes(bytes reflect.Value) (Node, status.Code) {
	return r.parse(bytesID(bytes), document{bytes: bytes.Bytes()})
}

// A document is the result of checking a text.
type document struct {
	root rawjson.Value
	err  *rawjson.Error

	// The text is in one of these, and is kept so that its address is not used again.
	text  string
	bytes []byte
}

// parse returns the root of the text, or of the bytes, that d holds and id identifies.
func (r *Resolver) parse(id limit.ID, d document) (Node, status.Code) {
	if known, ok := r.documents[id]; ok {
		return r.rootOf(known)
	}
	if r.calls > 0 && d.bytes != nil {
		c := r.copyOf(id, d.bytes)
		if known, ok := r.documents[c.id]; ok {
			return r.rootOf(known)
		}
		id, d.bytes = c.id, c.bytes
	}
	d.root, d.err = rawjson.Borrow(d.text, d.bytes)
	if r.documents == nil {
		r.documents = map[limit.ID]document{}
	}
	r.documents[id] = d

	// The scan is a first visit by its nature, so it pays for itself even if the text is bad.
	scan := (len(d.text) + len(d.bytes)) / limit.TextUnit
	r.Meter.Spend(limit.Keep + scan)
	r.Meter.Grant(scan)
	return r.rootOf(d)
}

func (r *Resolver) rootOf(d document) (Node, status.Code) {
	if d.err == nil {
		return OfJSON(d.root), status.OK
	}
	r.JSONError = d.err
	if d.err.Limit {
		return Node{}, status.HugeJSON
	}
	return Node{}, status.BadJSON
}

// releaseDocuments gives back the memory of their indexes.
func (r *Resolver) releaseDocuments() {
	if len(r.documents) == 0 {
		return
	}
	for _, d := range r.documents {
		if d.err == nil {
			d.root.Doc.Release()
		}
	}
	r.documents = reuse.Map(r.documents)
}

// RulesOf returns the rules by which a root is to be read, or nil if it is strict. It is
// lax if it is a result of Lax, or a safe.JSON that was read from one.
func RulesOf(root any) LaxRules {
	if lax, ok := root.(Lax); ok {
		return lax.Rules
	}
	if !rawjson.Embeds(root) {
		return nil
	}
	v := reflect.Indirect(reflect.ValueOf(root))
	if !v.IsValid() || TypeOf(v.Type()).Holder != ParsedJSON {
		return nil
	}
	rules, _ := rawjson.Mark(root).(LaxRules)
	return rules
}

// The rest is the two kinds of container in JSON text. Their size is that of the whole text,
// which the first visit to any part earns.

var jsonTypes = [...]*Type{
	rawjson.Number: {id: 5, Scalar: Decimal},
	rawjson.False:  {id: 6, Scalar: Bool},
	rawjson.True:   {id: 7, Scalar: Bool},
	rawjson.String: &stringType,
	rawjson.Array:  {id: 8, container: jsonArray{}},
	rawjson.Object: {id: 9, container: jsonObject{}},
}

// withJSONType is Indirect for a value in JSON text.
func withJSONType(n Node) (Node, *Type, status.Code) {
	j, _ := n.JSON()
	kind := j.Kind()
	if kind == rawjson.Null {
		return n, nil, status.Nil
	}
	return n, jsonTypes[kind], status.OK
}

type jsonArray struct{}

func (jsonArray) kind(Node, keys.Mode) Kind {
	return List
}

func (jsonArray) byName(_ *Resolver, _ Node, k *keys.Key, _ *Location) (Node, status.Code) {
	return Node{}, nameInList(k)
}

func (jsonArray) byIndex(_ *Resolver, n Node, k *keys.Key, at *Location) (Node, status.Code) {
	array, _ := n.JSON()
	i, code := at.element(k, array.Len())
	if code != status.OK {
		return Node{}, code
	}
	return OfJSON(array.At(i)), status.OK
}

func (a jsonArray) list(_ *Resolver, c *Children) status.Code {
	array, _ := c.parent.JSON()
	c.Kind = List
	c.source = a
	c.n = array.Len()
	c.size = c.n
	return status.OK
}

func (jsonArray) at(c *Children, i int) (Node, bool) {
	array, _ := c.parent.JSON()
	return OfJSON(array.At(i)), true
}

type jsonObject struct{}

func (jsonObject) kind(Node, keys.Mode) Kind {
	return Map
}

func (jsonObject) byName(r *Resolver, n Node, k *keys.Key, _ *Location) (Node, status.Code) {
	object, _ := n.JSON()
	child, looked, ok := object.Lookup(k.Name)
	if r.Branched {
		// Most keys are told apart by their length, as quickly as one byte is scanned.
		r.Visit(n, looked/limit.TextUnit)
	}
	return OfJSON(child), status.Found(ok)
}

func (jsonObject) byIndex(*Resolver, Node, *keys.Key, *Location) (Node, status.Code) {
	return Node{}, status.Mismatch
}

// list gives the members in the order of the text. Of equal keys, only the last counts.
func (o jsonObject) list(r *Resolver, c *Children) status.Code {
	object, _ := c.parent.JSON()
	picks, keyBytes := object.Distinct(c.picks[:0], c.mode.Has(keys.Sparse))
	r.Meter.Spend(object.Members() + keyBytes/limit.TextUnit)

	c.Kind = Map
	c.source = o
	c.picks = picks
	c.n = len(picks)
	c.size = 2 * object.Members()
	return status.OK
}

func (jsonObject) at(c *Children, i int) (Node, bool) {
	object, _ := c.parent.JSON()
	_, child := object.Member(int(c.picks[i]))
	return OfJSON(child), true
}

func (jsonObject) key(c *Children, i int) Node {
	object, _ := c.parent.JSON()
	key, _ := object.Member(int(c.picks[i]))
	return c.resolver.MadeText(key.Text())
}
