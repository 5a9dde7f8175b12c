package edit_test

import (
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

// This file makes a Go value of a random type, and beside it a twin of plain cells, which shares
// what the value shares. For the edits on that twin, see twin_model_test.go.

type shapeKind int

const (
	aScalar shapeKind = iota
	anInterface
	aMap
	aSlice
	anArray
	aPointer
	aStruct
	aWrapper
	aPair
	somePairs
	aShelf
	aText
)

// A shape describes a type.
type shape struct {
	kind   shapeKind
	typ    reflect.Type
	elem   *shape   // of a map, a list or a pointer
	fields []*shape // of a struct, a wrapper or a pair
	names  []string // of those; "" for one that is embedded
}

// A shelf is a list by its methods.
type shelf struct{ items []any }

func (s shelf) Len() int     { return len(s.items) }
func (s shelf) At(i int) any { return s.items[i] }

func shapeOf[T any](kind shapeKind, elem *shape) *shape {
	return &shape{kind: kind, typ: reflect.TypeFor[T](), elem: elem}
}

var (
	intShape    = shapeOf[int](aScalar, nil)
	anyShape    = shapeOf[any](anInterface, nil)
	objectShape = shapeOf[map[string]any](aMap, anyShape)
	arrayShape  = shapeOf[[]any](aSlice, anyShape)
	shelfShape  = shapeOf[shelf](aShelf, anyShape)
	rawShape    = shapeOf[json.RawMessage](aText, anyShape)
	parsedShape = shapeOf[*safe.JSON](aText, anyShape)
	pairsShape  = shapeOf[[]pair](somePairs, pairShape)
	pairShape   = &shape{aPair, reflect.TypeFor[pair](), nil, []*shape{shapeOf[string](aScalar, nil), anyShape}, []string{"Key", "Value"}}
	boxShape    = &shape{aWrapper, reflect.TypeFor[tracked[any]](), nil, []*shape{anyShape, shapeOf[bool](aScalar, nil)}, []string{"Value", "Valid"}}
)

func pointerTo(elem *shape) *shape {
	return &shape{kind: aPointer, typ: reflect.PointerTo(elem.typ), elem: elem}
}

// structOf returns a struct whose fields have those names as their tags.
func structOf(names []string, fields ...*shape) *shape {
	decls := make([]reflect.StructField, len(fields))
	for i, name := range names {
		decls[i] = reflect.StructField{Name: "Inner", Type: fields[i].typ, Anonymous: true}
		if name != "" {
			decls[i] = reflect.StructField{Name: strings.ToUpper(name), Type: fields[i].typ, Tag: reflect.StructTag(`json:"` + name + `"`)}
		}
	}
	return &shape{aStruct, reflect.StructOf(decls), nil, fields, names}
}

// shape returns a random container. Its parts are mostly interfaces, which make new ones.
func (c *chooser) shape(depth int) *shape {
	part := func() *shape {
		if depth == 0 || c.pick(2) == 0 {
			return oneOf(c, anyShape, anyShape, anyShape, intShape)
		}
		return c.shape(depth - 1)
	}
	switch c.pick(12) {
	case 0, 1:
		elem := part()
		key := oneOf(c, reflect.TypeFor[string](), reflect.TypeFor[Label]())
		return &shape{kind: aMap, typ: reflect.MapOf(key, elem.typ), elem: elem}
	case 2, 3:
		elem := part()
		return &shape{kind: aSlice, typ: reflect.SliceOf(elem.typ), elem: elem}
	case 4:
		elem := part()
		return &shape{kind: anArray, typ: reflect.ArrayOf(2, elem.typ), elem: elem}
	case 5:
		return pointerTo(part())
	case 6, 7:
		s := structOf([]string{"a", "b"}, part(), part())
		return oneOf(c, s, pointerTo(s))
	case 8:
		inner := structOf([]string{"a"}, part())
		return structOf([]string{"", "b"}, oneOf(c, inner, pointerTo(inner)), part())
	}
	return oneOf(c, pairsShape, pairsShape, boxShape, shelfShape, rawShape, parsedShape, objectShape, arrayShape)
}

// A cell is the twin of a variable.
type cell struct {
	shape *shape
	name  string // its key, or its name as a field
	holds *twin  // nil for a nil interface

	// These are for the slice that it holds, until the edit is done.
	added    []*cell
	removed  []*cell
	preceded []*cell // a value is inserted before each
	appended bool
}

// A twin is that of a value. Two cells hold the same one just if they share a map, a slice or a pointer.
type twin struct {
	shape  *shape
	scalar any // for a wrapper, its id
	cells  []*cell
	isNil  bool
}

// newCell returns a cell with the zero value.
func newCell(s *shape, name string) *cell {
	c := &cell{shape: s, name: name}
	if s.kind != anInterface {
		c.holds = zeroOf(s)
	}
	return c
}

func zeroOf(s *shape) *twin {
	t := &twin{shape: s}
	switch s.kind {
	case aScalar:
		t.scalar = reflect.Zero(s.typ).Interface()
	case aMap, aSlice, aPointer, somePairs:
		t.isNil = true
	case anArray:
		t.cells = []*cell{newCell(s.elem, ""), newCell(s.elem, "")}
	case aText:
		t.cells = []*cell{newCell(anyShape, "")}
	case aWrapper:
		t.scalar = 0
	}
	for i, field := range s.fields {
		t.cells = append(t.cells, newCell(field, s.names[i]))
	}
	return t
}

// twinOf returns the twin of decoded JSON.
func twinOf(v any) *twin {
	switch v := v.(type) {
	case nil:
		return nil
	case []any:
		t := &twin{shape: arrayShape}
		for _, child := range v {
			t.cells = append(t.cells, &cell{shape: anyShape, holds: twinOf(child)})
		}
		return t
	case map[string]any:
		t := &twin{shape: objectShape}
		for name, child := range v {
			t.cells = append(t.cells, &cell{shape: anyShape, name: name, holds: twinOf(child)})
		}
		t.sort()
		return t
	}
	return &twin{shape: intShape, scalar: v}
}

func (t *twin) sort() {
	slices.SortFunc(t.cells, func(a, b *cell) int { return strings.Compare(a.name, b.name) })
}

// An alias is a map, a slice, a pointer or a text, as a caller might have kept it.
type alias struct {
	value reflect.Value
	twin  func() *twin
}

// A builder makes the data of one trial.
type builder struct {
	*chooser
	t       *testing.T
	aliases []alias
}

// offer lets later parts of the data share v. As it is complete, there is no cycle.
func (b *builder) offer(v reflect.Value, t *twin) {
	b.aliases = append(b.aliases, alias{reflect.ValueOf(v.Interface()), func() *twin { return t }})
}

// reuse may set v and c to an alias, and reports whether it did.
func (b *builder) reuse(v reflect.Value, c *cell) bool {
	suitable := slices.DeleteFunc(slices.Clone(b.aliases), func(a alias) bool { return !a.value.Type().AssignableTo(v.Type()) })
	if len(suitable) == 0 || b.pick(3) != 1 {
		return false
	}
	a := suitable[len(suitable)-1-b.pick(len(suitable))]
	v.Set(a.value)
	c.holds = a.twin()
	return true
}

// fill gives the zero variable v, and its cell, a random value. If v is to stay where it is,
// a pointer may lead to it too.
func (b *builder) fill(v reflect.Value, c *cell, depth int, stays bool) {
	if !b.reuse(v, c) {
		b.fillAnew(v, c, depth, stays)
	}
	if stays && c.name != "" && b.pick(6) == 1 {
		b.offer(v.Addr(), &twin{shape: pointerTo(c.shape), cells: []*cell{c}})
	}
}

func (b *builder) fillAnew(v reflect.Value, c *cell, depth int, stays bool) {
	s, t := c.shape, c.holds
	switch {
	case s.kind == aScalar:
		v.SetInt(1)
		t.scalar = 1
	case b.pick(12) == 1: // It stays zero.
	case s.kind == anInterface:
		inner := intShape
		if depth > 0 {
			inner = b.shape(2)
		}
		held, heldCell := b.variable(inner, "", depth)
		v.Set(held)
		c.holds = heldCell.holds
	case s.kind == aStruct:
		for i, field := range t.cells {
			b.fill(v.Field(i), field, depth-1, stays)
		}
	case s.kind == anArray:
		for i, element := range t.cells {
			b.fill(v.Index(i), element, depth-1, stays)
		}
	case s.kind == aWrapper:
		b.fillWrapper(v, t, depth)
	case s.kind == aText:
		b.fillText(v, c, depth)
	case s.kind == aShelf:
		items := b.list(arrayShape, t, depth)
		v.Set(reflect.ValueOf(shelf{items.Interface().([]any)}))
	default:
		v.Set(b.reference(s, t, depth))
		t.isNil = false
		b.offer(v, t)
	}
}

// variable returns a new variable with a random value, which is about to be copied.
func (b *builder) variable(s *shape, name string, depth int) (reflect.Value, *cell) {
	v, c := reflect.New(s.typ).Elem(), newCell(s, name)
	b.fill(v, c, depth, false)
	return v, c
}

// reference returns a new map, slice or pointer, and fills in its twin.
func (b *builder) reference(s *shape, t *twin, depth int) reflect.Value {
	switch s.kind {
	case aSlice:
		return b.list(s, t, depth)
	case aPointer:
		p := reflect.New(s.elem.typ)
		t.cells = []*cell{newCell(s.elem, "")}
		b.fill(p.Elem(), t.cells[0], depth-1, true)
		return p
	}

	m := reflect.MakeMap(objectShape.typ)
	if s.kind == aMap {
		m = reflect.MakeMap(s.typ)
	}
	var list []pair
	for _, name := range oneOf(b.chooser, []string{"a", "b"}, []string{"a", "b"}, []string{"a"}, []string{"b", "c"}) {
		if s.kind == aMap {
			v, c := b.variable(s.elem, name, depth-1)
			m.SetMapIndex(reflect.ValueOf(name).Convert(s.typ.Key()), v)
			t.cells = append(t.cells, c)
			continue
		}
		v, c := b.variable(anyShape, "Value", depth-1)
		list = append(list, pair{name, v.Interface()})
		t.cells = append(t.cells, newPair(name))
		t.cells[len(t.cells)-1].holds.cells[1] = c
	}
	if s.kind == aMap {
		return m
	}
	return reflect.ValueOf(slices.Clip(list))
}

func newPair(key string) *cell {
	c := newCell(pairShape, key)
	c.holds.cells[0].holds.scalar = key
	return c
}

func (b *builder) list(s *shape, t *twin, depth int) reflect.Value {
	n := oneOf(b.chooser, 2, 2, 3, 1, 0)
	list := reflect.MakeSlice(s.typ, n, n)
	for i := range n {
		t.cells = append(t.cells, newCell(s.elem, "element"))
		b.fill(list.Index(i), t.cells[i], depth-1, t.shape.kind != aShelf)
	}
	return list
}

func (b *builder) fillWrapper(v reflect.Value, t *twin, depth int) {
	inner, c := b.variable(anyShape, "Value", depth-1)
	v.Set(reflect.ValueOf(tracked[any]{inner.Interface(), false, 7}))
	t.cells[0] = c
	t.scalar = 7
}

// fillText gives each holder of the text a twin of its own, since a text is never changed.
func (b *builder) fillText(v reflect.Value, c *cell, depth int) {
	doc := b.document(max(min(depth, 3), 0))
	text := encode(b.t, doc, "")
	if c.shape == rawShape {
		v.SetBytes(text)
	} else {
		v.Set(reflect.ValueOf(ParseJSON(b.t, string(text))))
	}
	s := c.shape
	newTwin := func() *twin { return &twin{shape: s, cells: []*cell{{shape: anyShape, holds: twinOf(doc)}}} }
	c.holds = newTwin()
	b.aliases = append(b.aliases, alias{reflect.ValueOf(v.Interface()), newTwin})
}

// String shows the value that t is the twin of, as show does.
func (t *twin) String() string {
	if t == nil || t.isNil {
		return "nil"
	}
	parts := make([]string, len(t.cells))
	for i, c := range t.cells {
		parts[i] = c.holds.String()
		if t.shape.kind == aMap {
			parts[i] = c.name + ":" + parts[i]
		}
	}
	return render(t.shape.kind, t.scalar, parts)
}

func render(kind shapeKind, scalar any, parts []string) string {
	switch kind {
	case aScalar:
		return fmt.Sprint(scalar)
	case aPointer:
		return "&" + parts[0]
	case aText:
		return "`" + parts[0] + "`"
	case aMap:
		slices.Sort(parts)
		return "map" + fmt.Sprint(parts)
	case aWrapper:
		return fmt.Sprint("{", strings.Join(parts, " "), " ", scalar, "}")
	case aStruct, aPair:
		return "{" + strings.Join(parts, " ") + "}"
	}
	return fmt.Sprint(parts)
}

// show returns v as text, with all that it leads to.
func show(t *testing.T, v reflect.Value) string {
	if v.Kind() == reflect.Interface {
		v = v.Elem()
	}
	if !v.IsValid() {
		return "nil"
	}
	switch x := v.Interface().(type) {
	case json.RawMessage, *safe.JSON:
		return render(aText, nil, []string{twinOf(Decode(t, marshal(t, x))).String()})
	case shelf:
		return show(t, reflect.ValueOf(append([]any{}, x.items...)))
	case tracked[any]:
		return render(aWrapper, x.id, []string{show(t, v.Field(0)), fmt.Sprint(x.Valid)})
	}

	var parts []string
	switch kind := v.Kind(); {
	case (kind == reflect.Map || kind == reflect.Slice || kind == reflect.Pointer) && v.IsNil():
		return "nil"
	case kind == reflect.Pointer:
		return "&" + show(t, v.Elem())
	case kind == reflect.Map:
		for entry := v.MapRange(); entry.Next(); {
			parts = append(parts, entry.Key().String()+":"+show(t, entry.Value()))
		}
		return render(aMap, nil, parts)
	case kind == reflect.Struct:
		for i := range v.NumField() {
			parts = append(parts, show(t, v.Field(i)))
		}
		return render(aStruct, nil, parts)
	case kind == reflect.Slice || kind == reflect.Array:
		for i := range v.Len() {
			parts = append(parts, show(t, v.Index(i)))
		}
		return render(aSlice, nil, parts)
	}
	return fmt.Sprint(v.Interface())
}
