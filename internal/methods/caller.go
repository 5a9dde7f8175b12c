package methods

import (
	"reflect"

	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/status"
)

// A Caller is the read on whose behalf a method is called.
type Caller struct {
	Meter  *limit.Meter
	Access Access

	// Branched is set if the path has branched, so that nobody has named the receiver.
	Branched bool

	// Dry is set if no method of the data may be called. The code is then TooMuch.
	Dry bool
}

// costFind is the work of finding a method by its name.
const costFind = 25 * limit.Call

// receiver returns the address of v or, if it has none, of a copy.
func (c Caller) receiver(v reflect.Value) reflect.Value {
	if v.CanAddr() {
		return v.Addr()
	}
	c.Meter.Spend(limit.TextCost(int(v.Type().Size())))
	p := reflect.New(v.Type())
	p.Elem().Set(v)
	return p
}

// prepare counts a call of m on self, which is a part of the data, and returns OK if the
// call can be made.
func (c Caller) prepare(m *Method, self reflect.Value) status.Code {
	if c.Dry {
		return status.TooMuch
	}
	c.Meter.Spend(limit.Call)
	return c.reach(m, self)
}

// reach returns OK unless a call of m on v would go through a nil or hidden embedded
// field, or round a cycle of embedded interfaces.
func (c Caller) reach(m *Method, v reflect.Value) status.Code {
	for depth := 0; len(m.from) > 0; depth++ {
		if !m.Allowed(c.Access) {
			return status.Mismatch
		}
		field, code := FieldAt(v, m.from)
		if code != status.OK {
			return code
		}
		if field.Kind() != reflect.Interface {
			return checkNil(field)
		}

		// The value in the interface may have the method by promotion too.
		v = field.Elem()
		if checkNil(v) != status.OK {
			return status.Nil
		}
		if depth == limit.MaxDepth {
			return status.TooDeep
		}
		c.Meter.Spend(costFind)
		if c.Meter.Check() != status.OK {
			return status.TooMuch
		}
		m = methodOf(v.Type(), m.find)
	}
	return status.OK
}

// checkNil returns Nil for a null or a nil pointer, and otherwise OK.
func checkNil(v reflect.Value) status.Code {
	if !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil() {
		return status.Nil
	}
	return status.OK
}

// FieldAt is v.FieldByIndex(index), but stops with the code Nil at a nil embedded pointer.
func FieldAt(v reflect.Value, index []int) (reflect.Value, status.Code) {
	for _, i := range index {
		if v.Kind() == reflect.Pointer {
			if v.IsNil() {
				return v, status.Nil
			}
			v = v.Elem()
		}
		v = v.Field(i)
	}
	return v, status.OK
}
