package analyzer

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"regexp"
	"time"

	"golang.org/x/tools/go/analysis"
)

// checkValues checks what e stores in slot.
func (c *checker) checkValues(e edit, slot value) {
	if e.op == "Append" && slot.typ != nil && !isJSONText(pointee(slot.typ)) {
		list := slot.indirect()
		if slot = (value{}); list.known() && !list.isPair() {
			elements, ok := list.typ.Underlying().(*types.Slice)
			if !ok {
				c.ReportRangef(e, "the path leads to %s, which is not a slice to append to", c.show(list.typ))
				return
			}
			slot.typ = elements.Elem()
		}
	}
	for _, arg := range e.values {
		switch given := c.TypesInfo.Types[arg]; {
		case isTuple(given.Type):
		case e.inText || slot.typ != nil && isJSONText(pointee(slot.typ)):
			c.checkWritable(arg, given.Type)
		case slot.typ == nil || isDynamic(slot.typ) && e.inUnstructured:
			if e.inUnstructured {
				c.checkUnstructured(arg)
			}
		case !canStore(given.Type, slot.typ, 0):
			c.ReportRangef(arg, "%s cannot be stored in %s", c.show(given.Type), c.show(slot.typ))
		case given.Value != nil && !c.fits(given, slot.typ):
			c.ReportRangef(arg, "the constant does not suit %s", c.show(slot.typ))
		case e.losesUnit(given, slot):
			c.ReportRangef(arg, "a duration is stored in %s as nanoseconds; divide it by the unit that is meant, and convert it to an integer", c.show(slot.typ))
		}
	}
}

// losesUnit reports whether given is a duration, and slot is a field that counts in some other unit.
func (e edit) losesUnit(given types.TypeAndValue, slot value) bool {
	if !isNamed(pointee(given.Type), "time", "Duration") || given.Value != nil && constant.Sign(given.Value) == 0 {
		return false
	}
	// A named type may have been declared as a time.Duration, which cannot be seen here.
	integer, _ := types.Unalias(slot.innermost().typ).(*types.Basic)
	if !slot.isField || integer == nil || !is(integer, types.IsInteger) {
		return false
	}
	return !inNanoseconds.MatchString(e.steps[len(e.steps)-1].Name)
}

// inNanoseconds matches the name of a field that says that it counts nanoseconds.
var inNanoseconds = regexp.MustCompile(`(?i:nano|nsec|(^|_)ns$)|N[sS]$`)

func isTuple(t types.Type) bool { _, ok := t.(*types.Tuple); return ok }

// canStore reports whether the library may be able to store a t in a slot of type want.
func canStore(t, want types.Type, depth int) bool {
	slot := value{typ: want}
	switch {
	case isGeneric(want) || mayBeJSON(want) || slot.isPair() || depth > maxNesting || types.AssignableTo(t, want):
		return true
	case t == types.Typ[types.UntypedNil]:
		inner := slot.wrapped()
		return inner.typ != nil && (slot.hasField(validField) || isGeneric(inner.typ) || types.AssignableTo(t, inner.typ))
	case canBecomeElement(value{typ: t}, want, depth):
		return true
	}
	switch slot.typ = pointee(want); {
	case slot.wrapped().typ != nil:
		return canBecome(value{typ: t}, slot.typ, depth) || canStore(t, slot.wrapped().typ, depth+1) || value{typ: pointee(t)}.wrapped().typ != nil || t != pointee(t)
	case slot.method("AsTime", 0, 1) != nil || slot.method("AsDuration", 0, 1) != nil:
		return true
	}
	// The elements of a collection may be wrapped too.
	to, isCollection := want.Underlying().(interface{ Elem() types.Type })
	from := value{typ: t}.indirect()
	if _, isPointer := want.Underlying().(*types.Pointer); !isCollection || isPointer || !from.known() {
		return isDynamic(want) && t != pointee(t) // A nil pointer is null.
	}
	element, isList := from.element()
	if _, isMap := want.Underlying().(*types.Map); isMap {
		_, element = from.entry()
	} else if !isList {
		return false
	}
	return element.typ != nil && !canBecomeElement(element, to.Elem(), depth+1) && canStore(element.typ, to.Elem(), depth+1)
}

var validField = func() (s step) { s.Name = "Valid"; return s }()

// fits reports whether a constant, whose type may suit a slot of type want, does by its value.
func (c *checker) fits(given types.TypeAndValue, want types.Type) bool {
	if want = pointee(want); (value{typ: want}).wrapped().typ != nil && !unmarshals(want) {
		want = value{typ: want}.wrapped().typ
	}
	isNumber := given.Value.Kind() == constant.Int || given.Value.Kind() == constant.Float
	switch {
	case isNamed(want, "time", "Duration") && given.Value.Kind() == constant.String && !isNamed(given.Type, "encoding/json", "Number"):
		_, err := time.ParseDuration(constant.StringVal(given.Value))
		return err == nil
	case isNamed(want, "time", "Duration"):
		return !isNumber || isNamed(given.Type, "time", "Duration") || constant.Sign(given.Value) == 0
	case !isNumber || !is(want, types.IsInteger):
		return true
	}
	bits, least := uint(8*c.TypesSizes.Sizeof(want)), constant.MakeInt64(0)
	if !is(want, types.IsUnsigned) {
		bits--
		least = constant.Shift(constant.MakeInt64(-1), token.SHL, bits)
	}
	n := constant.ToInt(given.Value)
	return n.Kind() == constant.Int && constant.Compare(n, token.GEQ, least) && constant.Compare(n, token.LSS, constant.Shift(constant.MakeInt64(1), token.SHL, bits))
}

// checkWritable reports a value of type t that is not written into JSON text.
func (c *checker) checkWritable(arg ast.Expr, t types.Type) {
	if address, ok := ast.Unparen(arg).(*ast.UnaryExpr); ok && address.Op == token.AND { // Any other pointer may be nil.
		t = pointee(t)
	}
	v := value{typ: t}
	_, isStruct := t.Underlying().(*types.Struct)
	switch {
	case !v.known() || v.method("MarshalJSON", 0, 2) != nil || v.method("MarshalText", 0, 2) != nil:
	case v.marshalsToEncoder():
		c.ReportRangef(arg, "a value with only MarshalJSONTo is not written into JSON text; pass the result of json.Marshal as a json.RawMessage")
	case v.appendsText():
		c.ReportRangef(arg, "a value with only AppendText is not written into JSON text; pass its text as a string")
	case isStruct:
		c.ReportRangef(arg, "a struct is not written into JSON text; pass the result of json.Marshal as a json.RawMessage")
	case isNamed(t, "time", "Duration"):
		c.ReportRangef(arg, "a duration is not written into JSON text; pass the result of its String or Seconds method")
	case isSliceOf(t.Underlying(), types.Typ[types.Byte]):
		c.ReportRangef(arg, "bytes are not written into JSON text; pass a string or a json.RawMessage")
	}
}

// marshalsToEncoder reports whether v has MarshalJSONTo. A json.Number may, but is written without it.
func (v value) marshalsToEncoder() bool {
	m := v.method("MarshalJSONTo", 1, 1)
	if m == nil || isNamed(v.typ, "encoding/json", "Number") {
		return false
	}
	return types.Identical(m.Results().At(0).Type(), types.Universe.Lookup("error").Type())
}

// appendsText reports whether v is an encoding.TextAppender.
func (v value) appendsText() bool {
	m := v.method("AppendText", 1, 2)
	if m == nil {
		return false
	}
	bytes, failure := types.NewSlice(types.Typ[types.Byte]), types.Universe.Lookup("error").Type()
	isOf := func(list *types.Tuple, i int, want types.Type) bool { return types.Identical(list.At(i).Type(), want) }
	return isOf(m.Params(), 0, bytes) && isOf(m.Results(), 0, bytes) && isOf(m.Results(), 1, failure)
}

// checkUnstructured reports arg, or a part of it that is written out, if the DeepCopy of an
// Unstructured would panic on that. It copies only the types that JSON is decoded to there.
func (c *checker) checkUnstructured(arg ast.Expr) {
	t := types.Default(c.TypesInfo.TypeOf(arg))
	d := analysis.Diagnostic{Pos: arg.Pos(), End: arg.End()}
	var holds string
	switch t.Underlying().(type) {
	case *types.Slice, *types.Array:
		holds = "lists as []any"
	case *types.Map:
		holds = "objects as map[string]any"
	default:
		holds = "integers as int64"
		if !is(t, types.IsInteger) {
			return
		}
	}

	switch {
	case isGeneric(t) || types.Identical(t, types.Typ[types.Int64]):
		return
	case isSliceOf(t, anyType) || types.Identical(t, types.NewMap(types.Typ[types.String], anyType)):
		for _, member := range membersOf(arg) {
			c.checkUnstructured(member)
		}
		return
	case isNamed(t, "time", "Duration"):
		holds = "a duration as text, or as an int64 of some unit" // To convert it would store nanoseconds.
	case is(t, types.IsInteger) && !is(t, types.IsUnsigned):
		d.SuggestedFixes = enclosure(arg, "int64")
	}
	d.Message = "an Unstructured holds " + holds + "; its DeepCopy panics on " + c.show(t)
	c.Report(d)
}

// membersOf returns the elements or the values of e, if it is a literal.
func membersOf(e ast.Expr) []ast.Expr {
	literal, ok := ast.Unparen(e).(*ast.CompositeLit)
	if !ok {
		return nil
	}
	var members []ast.Expr
	for _, member := range literal.Elts {
		if keyed, ok := member.(*ast.KeyValueExpr); ok {
			member = keyed.Value
		}
		members = append(members, member)
	}
	return members
}
