package convert

import (
	"reflect"

	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file converts values in JSON text: it decodes them, or passes them on as text.

// bytesKept is the number of bytes of text that it is one unit of work to copy for the caller.
const bytesKept = 4

// countCopy counts the copy that is made to read n, if that is a scalar in JSON text.
func (c *Converter) countCopy(n value.Node, t *value.Type) status.Code {
	j, ok := n.JSON()
	if !ok || t.Scalar == value.NoScalar || j.Shares() {
		return status.OK
	}
	return c.Resolver.Visit(n, j.Size()/bytesKept)
}

// setAny sets dst, an any, to n as it is stored, or as JSON text decodes.
func (c *Converter) setAny(dst Target, n value.Node) failure.Failure {
	if t := n.GoType(); t != nil && holderOf(t) == value.ParsedJSON {
		var code status.Code
		n, _, code = c.Resolver.Indirect(n)
		if code == status.Nil {
			return failure.Failure{}
		}
	}
	if j, ok := n.JSON(); ok {
		return dst.Fail(c.decode(dst.Value, j), n)
	}
	if v := n.Reflect(); v.IsValid() {
		dst.Value.Set(v)
	}
	return failure.Failure{}
}

// decode sets dst, an any, to what j decodes to.
func (c *Converter) decode(dst reflect.Value, j rawjson.Value) status.Code {
	if j.Kind() == rawjson.Null {
		return status.OK
	}
	var d rawjson.Decoder
	x := d.Decode(j)
	c.Resolver.Meter.SpendEach(d.Values, limit.Call)
	c.Resolver.Meter.SpendEach(d.Objects, 4*limit.Keep)
	code := c.Resolver.Visit(value.OfJSON(j), 1+j.Size()/bytesKept)
	if code != status.OK {
		return code
	}
	if d.Overflow {
		return status.DoesNotFit
	}
	dst.Set(reflect.ValueOf(x))
	return status.OK
}

// holderOf returns the holder that t is, or points to.
func holderOf(t reflect.Type) value.Holder {
	return value.TypeOf(methods.Pointee(t)).Holder
}

// setUndecoded sets dst, a JSON or a RawMessage or a pointer to either, to the text of n.
func (c *Converter) setUndecoded(dst Target, n value.Node) failure.Failure {
	j, _ := n.JSON()
	copied := c.storeText(dst.Value, j)
	return dst.Fail(c.Resolver.Visit(n, limit.Call+copied/bytesKept), n)
}

// storeText does the work of setUndecoded, and returns the number of bytes that it has copied.
func (c *Converter) storeText(dst reflect.Value, j rawjson.Value) (copied int) {
	if dst.Kind() == reflect.Pointer {
		dst.Set(reflect.New(dst.Type().Elem()))
		dst = dst.Elem()
	}
	if dst.Kind() == reflect.Slice {
		dst.SetBytes([]byte(j.Raw()))
		return dst.Len()
	}
	kept, copied := j.Kept()
	rawjson.Store(dst.Addr().Interface(), kept, c.Resolver.Rules)
	return copied
}

// PassOnLax makes dst lax if it is a safe.JSON, and the root is lax.
func (c *Converter) PassOnLax(dst Target) {
	if c.Resolver.Rules != nil && holderOf(dst.Value.Type()) == value.ParsedJSON {
		c.storeText(dst.Value, rawjson.Load(dst.Value.Interface()))
	}
}
