package trial

import (
	"cmp"
	"fmt"
	"net/netip"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
	"unsafe"

	"github.com/safe/safe"
)

// A viewer writes values as text, with their types and their unexported fields.
//
// It numbers each map, slice and pointer where it first meets it, as in #2=[1 2], and later
// writes just #2. So the text tells a copy from the thing itself, and holds no address.
type viewer struct {
	earlier *viewer // it has seen the data, if this one looks at a result
	numbers map[identity]int
	text    strings.Builder

	// aliases holds each map, slice and pointer that was numbered, as a caller might have kept it.
	aliases []any
	// shared says that one of them was met twice.
	shared bool
}

// An identity is equal for two maps, slices or pointers if they are the same.
type identity struct {
	t       reflect.Type
	address unsafe.Pointer // no uintptr, so that the memory is not used again
	length  int
}

var laxType = reflect.TypeOf(safe.Lax(nil))

// typeNames shortens the name of a type, and hides that of the package in which Lax is.
var typeNames = strings.NewReplacer("interface {}", "any", laxType.String(), "Lax")

// isAtom reports whether the parts of a t are the business of the standard library alone.
func isAtom(t reflect.Type) bool {
	return t == reflect.TypeFor[time.Time]() || t == reflect.TypeFor[netip.Addr]()
}

// view returns x as text.
func view(x any) string { return new(viewer).show(x) }

// show returns x as text. What w has shown before is only referred to.
func (w *viewer) show(x any) string {
	w.text.Reset()
	w.value(reflect.ValueOf(&x).Elem())
	return w.text.String()
}

// showResult is like show, but forgets x afterwards, so that one result does not affect the next.
func (w *viewer) showResult(x any) string {
	return (&viewer{earlier: w}).show(x)
}

func (w *viewer) write(parts ...string) {
	for _, part := range parts {
		w.text.WriteString(part)
	}
}

func (w *viewer) value(v reflect.Value) {
	if w.special(v) {
		return
	}

	switch v.Kind() {
	case reflect.Interface:
		w.dynamic(v.Elem())
	case reflect.Pointer, reflect.Map, reflect.Slice:
		w.reference(v)
	case reflect.Array:
		w.elements(v)
	case reflect.Struct:
		w.fields(v)
	case reflect.String:
		w.write(strconv.Quote(v.String()))
	case reflect.Bool:
		w.write(strconv.FormatBool(v.Bool()))
	case reflect.Chan, reflect.Func:
		w.write("…")
	default:
		w.number(v)
	}
}

// number writes the number v, without calling its String method.
func (w *viewer) number(v reflect.Value) {
	switch {
	case v.CanInt():
		w.write(strconv.FormatInt(v.Int(), 10))
	case v.CanUint():
		w.write(strconv.FormatUint(v.Uint(), 10))
	case v.CanFloat():
		w.write(strconv.FormatFloat(v.Float(), 'g', -1, 64))
	default:
		w.write(fmt.Sprint(v.Complex()))
	}
}

// special writes v if its fields may differ while its meaning does not, and reports whether it did.
func (w *viewer) special(v reflect.Value) bool {
	if isAtom(v.Type()) {
		w.write(fmt.Sprint(v.Interface()))
		return true
	}

	switch v.Type() {
	case reflect.TypeFor[safe.JSON]():
		j := v.Interface().(safe.JSON)
		w.write(strconv.Quote(j.String()))
		if isLax(&j) {
			w.write(" lax")
		}
	case reflect.TypeFor[safe.Expr]():
		e := v.Interface().(safe.Expr)
		w.write("`", e.String(), "`")
	case laxType:
		w.write("Lax(")
		w.dynamic(reflect.ValueOf(safe.PathOr[any](v.Interface(), nil)))
		w.write(")")
	case reflect.TypeFor[sync.Map]():
		w.entries(entriesOf(v))
	default:
		return false
	}
	return true
}

// isLax reports whether j is a lax document: only there is a scalar a list of one.
func isLax(j *safe.JSON) bool { return safe.Has(j, 0, 0, 0, 0, 0, 0, 0, 0) }

// dynamic writes the content of an interface, with its type.
func (w *viewer) dynamic(v reflect.Value) {
	switch {
	case !v.IsValid():
		w.write("nil")
	case v.Type() == laxType:
		w.value(v)
	case strings.Contains(v.Type().PkgPath(), "/internal/"):
		// A caller cannot name this type, so the library may rename it.
		w.write("opaque")
	default:
		w.write(typeNames.Replace(v.Type().String()), "(")
		w.value(v)
		w.write(")")
	}
}

// reference writes a map, a slice or a pointer.
func (w *viewer) reference(v reflect.Value) {
	if v.IsNil() {
		w.write("nil")
		return
	}
	if w.label(v) {
		return
	}

	switch v.Kind() {
	case reflect.Pointer:
		w.write("&")
		w.value(v.Elem())
	case reflect.Map:
		w.entries(entriesOf(v))
	default:
		w.elements(v)
	}
}

// label writes the number of the reference v, and reports whether v has been shown already.
func (w *viewer) label(v reflect.Value) (shown bool) {
	key := identity{t: v.Type(), address: v.UnsafePointer()}
	if v.Kind() == reflect.Slice {
		key.length = v.Len()
		w.keepCapacity(v)
	}
	if isEmpty(v) {
		return false
	}

	count := 0
	for seen := w; seen != nil; seen = seen.earlier {
		if n, ok := seen.numbers[key]; ok {
			w.shared = true
			w.write("#", strconv.Itoa(n))
			return true
		}
		count += len(seen.numbers)
	}

	if w.numbers == nil {
		w.numbers = map[identity]int{}
	}
	w.numbers[key] = count
	w.aliases = append(w.aliases, v.Interface())
	w.write("#", strconv.Itoa(count), "=")
	return false
}

// keepCapacity adds an alias through which a write past the end of the slice v can be seen.
func (w *viewer) keepCapacity(v reflect.Value) {
	if v.Cap() > v.Len() {
		w.aliases = append(w.aliases, v.Slice(0, v.Cap()).Interface())
	}
}

// isEmpty reports whether the reference v covers no memory, so that its address means nothing.
func isEmpty(v reflect.Value) bool {
	if v.Kind() == reflect.Map {
		return false
	}
	return v.Type().Elem().Size() == 0 || v.Kind() == reflect.Slice && v.Len() == 0
}

func (w *viewer) elements(v reflect.Value) {
	if v.Kind() == reflect.Slice && v.Type().Elem().Kind() == reflect.Uint8 {
		w.write(strconv.Quote(string(v.Bytes())))
		return
	}

	w.write("[")
	for i := range v.Len() {
		w.separate(i)
		w.value(v.Index(i))
	}
	w.write("]")
}

func (w *viewer) fields(v reflect.Value) {
	v = addressable(v)
	w.write("{")
	for i := range v.NumField() {
		w.separate(i)
		w.write(v.Type().Field(i).Name, ":")
		if isOmitted(v, i) {
			w.write("omitted")
			continue
		}
		w.value(unlocked(v.Field(i)))
	}
	w.write("}")
}

// isOmitted reports whether field i of v is a nil slice or map that an encoder leaves out.
func isOmitted(v reflect.Value, i int) bool {
	field := v.Field(i)
	isCollection := field.Kind() == reflect.Slice || field.Kind() == reflect.Map
	return isCollection && field.IsNil() && strings.Contains(string(v.Type().Field(i).Tag), ",omit")
}

func (w *viewer) entries(entries []entry) {
	w.write("{")
	for i, e := range entries {
		w.separate(i)
		w.write(e.keyText, ":")
		w.value(e.value)
	}
	w.write("}")
}

// separate writes what goes before part i of a container.
func (w *viewer) separate(i int) {
	if i > 0 {
		w.write(" ")
	}
}

// An entry is a key of a map, with its value.
type entry struct {
	key     any
	keyText string
	value   reflect.Value
}

// entriesOf returns the entries of a Go map or a sync.Map, always in the same order.
func entriesOf(v reflect.Value) []entry {
	var entries []entry
	add := func(key, value reflect.Value) {
		var w viewer
		w.value(key)
		entries = append(entries, entry{key.Interface(), w.text.String(), value})
	}

	if v.Kind() == reflect.Map {
		for key, value := range v.Seq2() {
			add(key, value)
		}
	} else {
		for key, value := range v.Addr().Interface().(*sync.Map).Range {
			add(reflect.ValueOf(&key).Elem(), reflect.ValueOf(&value).Elem())
		}
	}

	slices.SortFunc(entries, func(a, b entry) int { return cmp.Compare(a.keyText, b.keyText) })
	return entries
}

// addressable returns v if it is a variable, and otherwise a variable with a copy of it.
func addressable(v reflect.Value) reflect.Value {
	if v.CanAddr() {
		return v
	}
	variable := reflect.New(v.Type()).Elem()
	variable.Set(v)
	return variable
}
