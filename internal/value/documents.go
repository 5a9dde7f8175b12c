package value

import (
	"reflect"

	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/reuse"
	"github.com/safe/safe/internal/status"
)

// This file goes into JSON text. One call checks each text once.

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

// parseBytes is parse for bytes that are not empty.
func (r *Resolver) parseBytes(bytes reflect.Value) (Node, status.Code) {
	id := limit.ID{Addr: bytes.Pointer(), Len: bytes.Len()}
	return r.parse(id, document{bytes: bytes.Bytes()})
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
