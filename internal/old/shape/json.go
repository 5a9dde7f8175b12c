package shape

import (
	"reflect"
	"strings"

	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/old/work"
	"github.com/safe/safe/internal/rawjson"
)

// A value in JSON text is a Value whose x is its *rawjson.Doc. It stays so until it is
// converted, since the caller may want its text.

// OfJSON returns j as a Value.
func OfJSON(j rawjson.Value) Value { return Value{x: j.Doc, node: j.Node} }

// JSON returns v, and true, if it is a value in JSON text.
func (v *Value) JSON() (rawjson.Value, bool) {
	doc, ok := v.x.(*rawjson.Doc)
	return rawjson.Value{Doc: doc, Node: v.node}, ok
}

var jsonTypes = [...]*Type{
	rawjson.Number: {id: 5, Scalar: Decimal},
	rawjson.False:  {id: 6, Scalar: Bool},
	rawjson.True:   {id: 7, Scalar: Bool},
	rawjson.String: &textType,
	rawjson.Array:  {id: 8, container: jsonArray{}},
	rawjson.Object: {id: 9, container: jsonObject{}},
}

// A Holder is a way in which a Go type stands for another value.
type Holder uint8

// The holders.
const (
	NoHolder   Holder = iota
	ParsedJSON        // a safe.JSON
	RawJSON           // a json.RawMessage or a jsontext.Value
	LaxRoot           // a Lax
)

func isParsedJSON(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && t.NumField() == 1 && t.Field(0).Type == reflect.TypeFor[rawjson.Handle]()
}

func isRawJSON(t reflect.Type) bool {
	return t.Kind() == reflect.Slice && t.Elem() == reflect.TypeFor[byte]() &&
		(t.Name() == "RawMessage" && t.PkgPath() == "encoding/json" || t.Name() == "Value" && strings.HasSuffix(t.PkgPath(), "/jsontext"))
}

// parsed returns the value in x, which is the pointer rv, and true, if that is a
// *safe.JSON and not nil.
func parsed(x any, rv reflect.Value) (rawjson.Value, bool) {
	if rawjson.Embeds(x) && !rv.IsNil() && TypeOf(rv.Type().Elem()).Holder == ParsedJSON {
		return rawjson.Load(x), true
	}
	return rawjson.Value{}, false
}

// release moves v, an opened value that is a holder, to what it holds.
func (v *Value) release(c *Context, holder Holder) status.Fault {
	switch {
	case holder == LaxRoot:
		*v = Of(v.rv.Field(0).Interface())
	case !v.rv.CanInterface():
		return status.Sealed
	case holder == ParsedJSON && v.rv.CanAddr():
		*v = OfJSON(rawjson.Load(v.rv.Addr().Interface()))
	case holder == ParsedJSON:
		*v = OfJSON(rawjson.Load(v.rv.Interface()))
	case v.rv.Len() == 0:
		*v = OfJSON(rawjson.Value{})
	case c == nil:
		return status.Unsure
	default:
		j, fault := c.parse(work.Place{Addr: v.rv.Pointer(), Len: v.rv.Len()}, "", v.rv.Bytes(), true)
		if fault != status.OK {
			return fault
		}
		*v = OfJSON(j)
	}
	return status.OK
}

type jsonArray struct{}

func (jsonArray) form(Value, keys.Mode) Form { return List }

func (jsonArray) named(c *Context, v Value, k keys.Key) (Value, status.Fault) {
	return (*slice).named(nil, c, v, k)
}

func (jsonArray) indexed(c *Context, v Value, k keys.Key) (Value, status.Fault) {
	j, _ := v.JSON()
	i, fault := c.position(&k, j.Len())
	if fault != status.OK {
		return Value{}, fault
	}
	return OfJSON(j.At(i)), status.OK
}

func (a jsonArray) list(_ *Context, l *Listing) status.Fault {
	j, _ := l.parent.JSON()
	l.Form, l.n, l.size, l.source = List, j.Len(), j.Len(), a
	return status.OK
}

func (jsonArray) at(_ *Context, l *Listing, i int) bool {
	j, _ := l.parent.JSON()
	j = j.At(i)
	l.child.SetJSON(j)
	return !l.entering || j.Holds()
}

type jsonObject struct{}

func (jsonObject) form(Value, keys.Mode) Form { return Map }

func (jsonObject) named(c *Context, v Value, k keys.Key) (Value, status.Fault) {
	j, _ := v.JSON()
	child, looked, ok := j.Lookup(k.Name)
	if c != nil && c.Branched && !c.ScanJSON(j, looked*(4+len(k.Name))/4) {
		return Value{}, status.TooMuch
	}
	return OfJSON(child), status.Found(ok)
}

func (jsonObject) indexed(*Context, Value, keys.Key) (Value, status.Fault) {
	return Value{}, status.Mismatch
}

func (o jsonObject) list(_ *Context, l *Listing) status.Fault {
	j, _ := l.parent.JSON()
	var keyBytes int
	l.picks, keyBytes = j.Distinct(l.picks[:0], l.mode&keys.Sparse != 0)
	l.Form, l.n, l.source = Map, len(l.picks), o
	l.size, l.cost = 2*j.Members(), l.cost+work.CostScan*j.Members()+work.CostSort*len(l.picks)+keyBytes/2
	return status.OK
}

func (jsonObject) at(_ *Context, l *Listing, i int) bool {
	j, _ := l.parent.JSON()
	_, value := j.Member(int(l.picks[i]))
	l.child.SetJSON(value)
	return !l.entering || value.Holds()
}

func (jsonObject) key(l *Listing, i int) Value {
	j, _ := l.parent.JSON()
	key, _ := j.Member(int(l.picks[i]))
	return OfText(key.Text())
}

// RulesOf returns the rules of x if it is a lax safe.JSON, or a pointer to one.
func RulesOf(x any) *Rules {
	if !rawjson.Embeds(x) {
		return nil
	}
	rv := reflect.Indirect(reflect.ValueOf(x))
	if !rv.IsValid() || TypeOf(rv.Type()).Holder != ParsedJSON {
		return nil
	}
	rules, _ := rawjson.Mark(x).(*Rules)
	return rules
}

// OpenText moves v, which is null, a safe.JSON or any bytes, to the JSON text that it holds.
func (v *Value) OpenText(c *Context) status.Fault {
	switch v.rv.Kind() {
	case reflect.Struct:
		return v.release(c, ParsedJSON)
	case reflect.Slice:
		return v.release(c, RawJSON)
	}
	*v = OfJSON(rawjson.Value{})
	return status.OK
}
