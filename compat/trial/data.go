package trial

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"net/netip"
	"reflect"
	"strconv"
	"sync"

	"github.com/safe/safe"
)

// A maker makes the random data and the path of one trial.
type maker struct {
	*rand.Rand
	traits  map[string]bool
	samples func() []any // They are made at the first call, which many trials do without.

	onlyDecoded bool            // the data is all as encoding/json decodes it
	shares      bool            // the data may hold a map, a slice or a pointer twice
	reusable    []reflect.Value // those that have been made, if so
	large       bool            // the next container is to have many children
	endsInLists bool            // the lowest containers are mostly lists, so that one Append can suit several
}

func newMaker(seed int) *maker {
	m := &maker{
		Rand:    rand.New(rand.NewPCG(uint64(seed), 0)),
		traits:  map[string]bool{},
		samples: sync.OnceValue(leaves),
	}
	m.onlyDecoded = m.oneIn(6)
	m.shares = m.oneIn(3)
	return m
}

func (m *maker) oneIn(n int) bool { return m.IntN(n) == 0 }

func oneOf[T any](m *maker, options ...T) T { return options[m.IntN(len(options))] }

// root returns a variable that holds new data.
func (m *maker) root() reflect.Value {
	for {
		depth := oneOf(m, 1, 2, 2, 3, 3, 3, 4)
		m.large = depth <= 2 && (m.oneIn(30) || m.onlyDecoded && m.oneIn(5))
		v := m.variable(m.rootType(depth), depth)

		// Little can be tried on a root without children.
		if len(children(v)) > 0 || m.oneIn(5) {
			return v
		}
	}
}

// perhapsPlainBytes returns the variable root. If that is a RawMessage, it may instead return a
// variable of type []byte that has the same text.
func (m *maker) perhapsPlainBytes(root reflect.Value) reflect.Value {
	raw, ok := root.Interface().(json.RawMessage)
	if !ok || m.oneIn(2) {
		return root
	}
	m.traits["plain bytes"] = true
	return reflect.ValueOf(new([]byte(raw))).Elem()
}

// variable returns a new variable of type t, with a random value that is nested at most depth deep.
func (m *maker) variable(t reflect.Type, depth int) reflect.Value {
	v := reflect.New(t).Elem()
	m.fill(v, depth)
	return v
}

// size returns the number of children for a container.
func (m *maker) size(depth int) int {
	if depth <= 0 || m.oneIn(12) {
		return 0
	}
	if m.large {
		// The library treats an object of over 64 members, and a text of over 2 KB, differently.
		m.large = false
		return 60 + m.IntN(30)
	}
	return 1 + m.IntN(4)
}

// wantsList reports whether a value with that depth below it is to be a list.
func (m *maker) wantsList(depth int) bool { return m.endsInLists && depth == 1 }

// name returns a key. Most are from a few, so that siblings are alike and a search finds several.
func (m *maker) name() string {
	if !m.oneIn(4) {
		return oneOf(m, "a", "a", "b", "b", "c")
	}
	return oneOf(m, "0", "0", "1", "-1", "01", "A", "B", "C", "N", "S", "list", "LIST", "hidden", "Key", "Value", "", "-", "*", "a.b", "a/b~", " a", "é", "true")
}

// nameOf returns a key for child i. Those of a large container mostly differ.
func (m *maker) nameOf(i int) string {
	if i > 4 && !m.oneIn(20) {
		return "k" + strconv.Itoa(i)
	}
	return m.name()
}

// leaf returns a value for the bottom of the data. Most are from a few, so that a filter picks some.
func (m *maker) leaf() any {
	if m.onlyDecoded {
		return oneOf[any](m, nil, true, false, 0.0, 1.0, 1.0, 2.0, 2.5, -1.0, 300.0, 1e300, "", "a", "text", "text", "7", "1s", json.Number("1"))
	}
	if m.oneIn(2) {
		return oneOf[any](m, nil, true, 1, 1.0, 2, "a", "text")
	}
	return oneOf(m, m.samples()...)
}

// keyOf returns a key for child i of a map whose keys are interfaces.
func (m *maker) keyOf(i int) any {
	if m.oneIn(2) {
		return m.nameOf(i)
	}
	// A map gets at most one of these, since the order of two is not promised.
	if i == 0 && m.oneIn(5) {
		return oneOf[any](m, math.NaN(), new(1))
	}
	return oneOf[any](m, 0, 1, -1, int64(1), uint8(0), uint64(2), true, 0.5, 1i, 2i, nil,
		label("a"), point{1, 2}, [1]any{"a"}, id{1, 2}, netip.IPv6Loopback())
}

// fill gives the zero variable v a random value.
func (m *maker) fill(v reflect.Value, depth int) {
	if m.reuse(v) || m.fillSpecial(v, depth) {
		return
	}

	switch v.Kind() {
	case reflect.Interface:
		m.fillInterface(v, depth)
	case reflect.Pointer:
		m.fillPointer(v, depth)
	case reflect.Map:
		m.fillMap(v, depth)
	case reflect.Slice:
		m.fillSlice(v, depth)
	case reflect.Array:
		for i := range v.Len() {
			m.fill(v.Index(i), depth-1)
		}
	case reflect.Struct:
		m.fillStruct(v, depth)
	default:
		m.fillScalar(v)
	}
}

// fillSpecial fills v if its type cannot be filled part by part, and reports whether it did.
func (m *maker) fillSpecial(v reflect.Value, depth int) bool {
	switch p := v.Addr().Interface().(type) {
	case *json.RawMessage:
		*p = m.rawText(depth)
	case *column:
		*p = m.rawText(depth)
	case *safe.JSON:
		j := parsed(m.text(depth))
		if m.oneIn(6) {
			j = laxJSON(j)
		}
		*p = *j
	case *sync.Map:
		for i := range m.size(depth) {
			p.Store(m.keyOf(i), m.variable(anyType, depth-1).Interface())
		}
	case *viaInterface:
		p.Getter = oneOf[Getter](m, nil, (*sorted)(nil), m.variable(reflect.TypeFor[sorted](), depth).Addr().Interface().(Getter))
	case *cache:
		m.fill(reflect.ValueOf(&p.items).Elem(), depth)
	default:
		return isAtom(v.Type()) && m.fillFromSamples(v)
	}
	return true
}

// fillFromSamples sets v to a sample of its type, and reports whether there is one.
func (m *maker) fillFromSamples(v reflect.Value) bool {
	var suitable []any
	for _, sample := range m.samples() {
		if reflect.TypeOf(sample) == v.Type() {
			suitable = append(suitable, sample)
		}
	}
	if len(suitable) == 0 {
		return false
	}
	v.Set(reflect.ValueOf(oneOf(m, suitable...)))
	return true
}

func (m *maker) fillScalar(v reflect.Value) {
	if m.oneIn(3) && m.fillFromSamples(v) {
		return
	}

	switch v.Kind() {
	case reflect.Bool:
		v.SetBool(!m.oneIn(3))
	case reflect.String:
		v.SetString(oneOf(m, "a", "text", "1"))
	default:
		v.Set(reflect.ValueOf(m.IntN(3)).Convert(v.Type()))
	}
}

func (m *maker) fillInterface(v reflect.Value, depth int) {
	if m.wantsList(depth) && v.NumMethod() == 0 {
		v.Set(m.variable(reflect.TypeFor[[]any](), depth))
		return
	}
	if depth <= 0 || m.oneIn(8) || v.NumMethod() > 0 {
		leaf := reflect.ValueOf(m.leaf())
		if leaf.IsValid() && leaf.Type().AssignableTo(v.Type()) {
			v.Set(leaf)
		}
		return
	}

	t := oneOf(m, typesOf(map[string]any{}, map[string]any{}, []any{})...)
	if !m.onlyDecoded && !m.oneIn(4) {
		t = m.containerType(depth)
	}
	v.Set(m.variable(t, depth))
}

func (m *maker) fillPointer(v reflect.Value, depth int) {
	if depth < 0 || m.oneIn(8) {
		return
	}

	v.Set(reflect.New(v.Type().Elem()))
	if v.Elem().Kind() != reflect.Struct {
		m.fill(v.Elem(), depth)
		m.offer(v)
		return
	}
	// A struct is offered before it is filled, so that its children may point back to it.
	m.offer(v)
	m.fill(v.Elem(), depth)
}

func (m *maker) fillMap(v reflect.Value, depth int) {
	n := m.size(depth)
	if n == 0 && m.oneIn(2) {
		return
	}

	v.Set(reflect.MakeMap(v.Type()))
	if m.oneIn(30) {
		m.offer(v) // It may come to hold itself.
	}
	for i := range n {
		key := reflect.New(v.Type().Key()).Elem()
		m.fillKey(key, i)
		v.SetMapIndex(key, m.variable(v.Type().Elem(), depth-1))
	}
	m.offer(v)
}

// fillKey sets the variable key to the key of child i.
func (m *maker) fillKey(key reflect.Value, i int) {
	switch key.Kind() {
	case reflect.String:
		key.SetString(m.nameOf(i))
	case reflect.Interface:
		*key.Addr().Interface().(*any) = m.keyOf(i)
	case reflect.Float64:
		key.SetFloat(oneOf(m, 0, 1, 0.5))
	default:
		m.fill(key, 0)
	}
}

func (m *maker) fillSlice(v reflect.Value, depth int) {
	n := m.size(depth)
	if n == 0 && m.oneIn(2) {
		return
	}

	// Append may use spare capacity that is zero, and must leave any other alone.
	spare := oneOf(m, 0, 0, 1, 2)
	filled := oneOf(m, n, n+spare)
	all := reflect.MakeSlice(v.Type(), n+spare, n+spare)
	for i := range filled {
		m.fill(all.Index(i), depth-1)
	}
	v.Set(all.Slice(0, n))

	m.offer(v)
	if n > 0 && m.oneIn(3) {
		m.offer(v.Slice(1, n))
		m.offer(v.Slice(0, n-1))
		m.offer(v.Index(0).Addr())
	}
}

func (m *maker) fillStruct(v reflect.Value, depth int) {
	if v.NumField() == 0 || m.oneIn(15) {
		return
	}

	for i := range v.NumField() {
		field := unlocked(v.Field(i))
		switch v.Type().Field(i).Name {
		case "Key":
			m.fillKey(field, 0)
		case "items", "Value", "V", "Rest":
			// To a path, what these hold is on the level of the struct itself.
			m.fill(field, depth)
		default:
			m.fill(field, depth-1)
		}
	}

	if m.oneIn(4) {
		m.offer(unlocked(v.Field(0)).Addr())
	}
}

// offer lets later parts of the data share v, which is a map, a slice or a pointer.
func (m *maker) offer(v reflect.Value) {
	isDecoded := v.Kind() != reflect.Pointer
	if m.shares && (isDecoded || !m.onlyDecoded) {
		m.reusable = append(m.reusable, reflect.ValueOf(v.Interface()))
	}
}

// reuse may set v to something that the data holds already, and reports whether it did.
func (m *maker) reuse(v reflect.Value) bool {
	if !m.shares || !m.oneIn(3) {
		return false
	}

	var suitable []reflect.Value
	for _, made := range m.reusable {
		if made.Type().AssignableTo(v.Type()) {
			suitable = append(suitable, made)
		}
	}
	if len(suitable) == 0 {
		return false
	}
	v.Set(oneOf(m, suitable...))
	m.traits["shared"] = true
	return true
}

// noteSharing adds the trait "shared" if the data that w has seen holds one sample twice.
func (m *maker) noteSharing(w *viewer) {
	if w.shared {
		m.traits["shared"] = true
	}
}

// unlocked returns the field of a variable so that it can be read and set, even if it is unexported.
func unlocked(field reflect.Value) reflect.Value {
	return reflect.NewAt(field.Type(), field.Addr().UnsafePointer()).Elem()
}
