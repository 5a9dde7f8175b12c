package value

import (
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/status"
)

// This file has the two kinds of container in JSON text. Their size is that of the whole
// text, which the first visit to any part earns.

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
