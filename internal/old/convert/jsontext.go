package convert

import (
	"reflect"

	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/rawjson"
)

// What decoding costs, beside one unit for each byte.
const (
	costValue  = 12
	costObject = 100
)

// setAny sets dst, an any, to v as it is stored, or as JSON text decodes.
func (c *Converter) setAny(dst reflect.Value, v *shape.Value) bool {
	if t := v.GoType(); t != nil && holderOf(t) == shape.ParsedJSON {
		if _, fault := v.Open(c.Context); fault == status.Nil {
			return true
		}
	}
	j, isJSON := v.JSON()
	if !isJSON {
		if rv := v.Reflect(); rv.IsValid() {
			dst.Set(rv)
		}
		return true
	}
	if j.Kind() == rawjson.Null {
		return true
	}
	var d rawjson.Decoder
	x := d.Decode(j)
	c.SpendEach(d.Values, costValue)
	c.SpendEach(d.Objects, costObject)
	switch {
	case !c.ScanJSON(j, j.Size()):
		return c.fail(TooMuch, v, dst.Type())
	case d.Overflow:
		return c.fail(DoesNotFit, v, dst.Type())
	}
	dst.Set(reflect.ValueOf(x))
	return true
}

// holderOf returns the way in which t, or what it points to, stands for another value.
func holderOf(t reflect.Type) shape.Holder {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return shape.TypeOf(t).Holder
}

// setUndecoded sets dst, a JSON or a RawMessage or a pointer to either, to j.
func (c *Converter) setUndecoded(dst reflect.Value, v *shape.Value, j rawjson.Value) bool {
	want, copied := dst.Type(), 0
	if c.Spend(costSlice); dst.Kind() == reflect.Pointer {
		dst.Set(reflect.New(want.Elem()))
		dst = dst.Elem()
	}
	if dst.Kind() == reflect.Struct {
		var kept rawjson.Value
		kept, copied = j.Kept()
		rawjson.Store(dst.Addr().Interface(), kept, c.Rules)
	} else {
		dst.SetBytes([]byte(j.Raw()))
		copied = dst.Len()
	}
	c.SpendEach(copied, costParse)
	return copied == 0 || c.ScanJSON(j, 0) || c.fail(TooMuch, v, want)
}

// passOnLax makes dst lax if it is a JSON from a lax root. It returns true.
func (c *Converter) passOnLax(dst reflect.Value) bool {
	if c.Rules != nil && holderOf(dst.Type()) == shape.ParsedJSON {
		c.setUndecoded(dst, new(shape.Value), rawjson.Load(dst.Interface()))
	}
	return true
}

// isBytes reports whether t is a slice of bytes.
func isBytes(t reflect.Type) bool {
	return t.Kind() == reflect.Slice && t.Elem().Kind() == reflect.Uint8
}
