package value

import (
	"reflect"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/safe/safe/internal/fields"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/rawjson"
)

// A Type is what is worked out once for a Go type, or for a kind of JSON value.
type Type struct {
	Scalar Scalar
	Holder Holder
	Codec  methods.Codec
	Clock  methods.Clock

	IsBytes bool // it is a slice of bytes
	IsTime  bool
	IsPair  bool // it is a struct of just a Key and a Value

	// MarshalsToEncoder says that it has MarshalJSONTo, which is never called, and so that its
	// marshalled form may be unknown. That of a json.Number or a holder is known.
	MarshalsToEncoder bool

	// AppendsText says that it has AppendText, which is never called either.
	AppendsText bool

	// Name is the name of the type as messages show it, once one has.
	Name atomic.Pointer[string]

	id           uintptr
	container    container // nil if the type holds nothing
	record       *record   // nil if it is no struct
	wrapper      wrapper
	valuer       *methods.Method // nil if it has a marshaler; see Resolver.ColumnText
	isFlat       bool            // it has a marshaler that a filter may call
	holdsNothing bool            // see the function of that name
	size         int             // what a visit to one earns; see size.go
}

// The types that encoding/json decodes to are known without a look in the cache.
// No Go type has an id as small as these.
var (
	objectType = Type{id: 1, container: object{}, size: 1}
	arrayType  = Type{id: 2, container: &slice{elementSize: 1}, size: 1}
	stringType = Type{id: 3, Scalar: Text}
	floatType  = Type{id: 4, Scalar: Float64}
)

// classify works out what t is.
func classify(t reflect.Type) *Type {
	info := &Type{
		Scalar:       scalarOf(t),
		Holder:       holderOf(t),
		Codec:        methods.CodecOf(t),
		Clock:        methods.ClockOf(t),
		IsTime:       methods.IsTime(t),
		IsPair:       isPair(t),
		AppendsText:  methods.AppendsText(t),
		id:           limit.TypeID(t),
		size:         sizeOfCopy(t),
		holdsNothing: holdsNothing(t),
	}
	info.IsBytes = IsBytes(t) && info.Holder == NoHolder
	info.MarshalsToEncoder = methods.MarshalsToEncoder(t) && info.Scalar != Decimal && info.Holder == NoHolder
	if t.Kind() == reflect.Struct && info.Holder == NoHolder {
		info.record = newRecord(t)
	}
	info.container = containerOf(t, info.record)
	info.wrapper = wrapperOf(t, &info.Codec)
	if !info.Codec.Marshals() {
		info.valuer = methods.ValuerOf(t)
	}
	info.isFlat = info.Codec.Marshals() && isFlat(t, map[reflect.Type]bool{})
	return info
}

// containerOf returns the way in which a t holds other values, or nil if it holds none.
// If t is a struct, r has its fields.
func containerOf(t reflect.Type, r *record) container {
	kind := t.Kind()
	switch {
	case kind == reflect.Slice && isPair(t.Elem()):
		return newPairs(t)
	case kind == reflect.Slice || kind == reflect.Array:
		return newSlice(t)
	case kind == reflect.Map && t.AssignableTo(reflect.TypeFor[map[string]any]()):
		return object{}
	case kind == reflect.Map && t.AssignableTo(reflect.TypeFor[map[string]string]()):
		return labels{newGoMap(t)}
	case kind == reflect.Map:
		return newGoMap(t)
	case hasContainerMethods(t):
		return newByMethods(t, r)
	case r != nil:
		return r
	}
	return nil
}

// Digits is a number in JSON's notation, as a json.Number is.
type Digits string

func scalarOf(t reflect.Type) Scalar {
	kind := t.Kind()
	switch {
	case kind == reflect.Bool:
		return Bool
	case kind == reflect.String && isNumberText(t):
		return Decimal
	case kind == reflect.String:
		return Text
	case reflect.Int <= kind && kind <= reflect.Uintptr:
		return Integer
	case kind == reflect.Float32:
		return Float32
	case kind == reflect.Float64:
		return Float64
	}
	return NoScalar
}

// isNumberText reports whether t is json.Number or Digits. Here and below, types of
// encoding/json are known by name, as to import it would add much to every program.
func isNumberText(t reflect.Type) bool {
	return t == reflect.TypeFor[Digits]() || t.PkgPath() == "encoding/json" && t.Name() == "Number"
}

// A Holder is a type that only carries some data, as a json.RawMessage carries a document.
// No step is taken in the holder itself: [Resolver.Indirect] goes through it as through a pointer.
type Holder uint8

// The holders.
const (
	NoHolder   Holder = iota
	ParsedJSON        // a safe.JSON
	RawJSON           // a json.RawMessage, a jsontext.Value, or a result of Resolver.AsText
	LaxRoot           // a Lax
)

// IsJSON reports whether h holds JSON text.
func (h Holder) IsJSON() bool {
	return h == ParsedJSON || h == RawJSON
}

func holderOf(t reflect.Type) Holder {
	switch {
	case t == reflect.TypeFor[Lax]():
		return LaxRoot
	case t.Kind() == reflect.Struct && t.NumField() == 1 && t.Field(0).Type == reflect.TypeFor[rawjson.Handle]():
		return ParsedJSON
	case t.Kind() != reflect.Slice || t.Elem() != reflect.TypeFor[byte]():
		return NoHolder
	case t == reflect.TypeFor[plainText]():
		return RawJSON
	case t.Name() == "RawMessage" && t.PkgPath() == "encoding/json":
		return RawJSON
	case t.Name() == "Value" && strings.HasSuffix(t.PkgPath(), "/jsontext"):
		return RawJSON
	}
	return NoHolder
}

// IsBytes reports whether t is a slice of bytes, under any name.
func IsBytes(t reflect.Type) bool {
	return t.Kind() == reflect.Slice && t.Elem().Kind() == reflect.Uint8
}

// Nullable reports whether the values of a kind can be nil.
func Nullable(kind reflect.Kind) bool {
	return reflect.Chan <= kind && kind <= reflect.Slice
}

// holdsNothing reports whether it is plain from t alone that no value of it holds another.
func holdsNothing(t reflect.Type) bool {
	isEmptyStruct := t.Kind() == reflect.Struct && t.NumField() == 0
	return (scalarOf(t) != NoScalar || isEmptyStruct) && !hasContainerMethods(t)
}

// ID returns a number that no other Type has.
func (t *Type) ID() uintptr {
	return t.id
}

// IsPlainBytes reports whether t is a slice of bytes that has no marshaler.
func (t *Type) IsPlainBytes() bool {
	return t.IsBytes && !t.Codec.Marshals()
}

// HasUncalledMarshaler reports whether t has MarshalJSONTo or AppendText. Either may be there to
// hide the value, which must then not be written into JSON text as it is.
func (t *Type) HasUncalledMarshaler() bool {
	return t.MarshalsToEncoder || t.AppendsText
}

// IsLeaf reports whether the values of type t hold no others.
func (t *Type) IsLeaf() bool {
	return t.container == nil
}

// Fields returns the names of a struct, or nil if t is none.
func (t *Type) Fields() *fields.Table {
	if t.record == nil {
		return nil
	}
	return t.record.table
}

// A Kind is the way in which a value holds others.
type Kind uint8

// The kinds.
const (
	Leaf     Kind = iota // it holds none
	List                 // by index
	Map                  // by key
	Struct               // by field
	Unlisted             // by key, but it does not tell its keys
)

// Kind returns the kind of n, which is of type t. It may depend on who asks: a list of
// pairs is a map to a conversion that wants one.
func (t *Type) Kind(n Node, mode keys.Mode) Kind {
	if t.container == nil {
		return Leaf
	}
	return t.container.kind(n, mode)
}

// known holds the Type of each Go type that a read has met.
//
// It is not a sync.Map because a read through structs looks up a type at each step.
// With a sync.Map, such a read takes about 12% longer. Readers take no lock and write nothing.
var known struct {
	table atomic.Pointer[typeTable]

	mu    sync.Mutex // held to add a type
	count int
}

// A typeTable is a hash table with linear probing. Its length is a power of two, and it
// is at most a quarter full, so a search soon comes to an empty slot.
type typeTable []atomic.Pointer[Type]

// find returns the slot that holds id, and its Type; or else the empty slot where it belongs.
func (t typeTable) find(id uintptr) (*atomic.Pointer[Type], *Type) {
	const goldenRatio = 0x9e3779b97f4a7c15 // It spreads addresses that are close together.
	for i := uint64(id) * goldenRatio >> 32; ; i++ {
		slot := &t[i&uint64(len(t)-1)]
		info := slot.Load()
		if info == nil || info.id == id {
			return slot, info
		}
	}
}

// TypeOf returns what is known of t.
func TypeOf(t reflect.Type) *Type {
	table := known.table.Load()
	if table != nil {
		_, info := table.find(limit.TypeID(t))
		if info != nil {
			return info
		}
	}
	return remember(classify(t))
}

// remember adds info, unless another goroutine was first, and returns the one that is kept.
func remember(info *Type) *Type {
	known.mu.Lock()
	defer known.mu.Unlock()

	var table typeTable
	if current := known.table.Load(); current != nil {
		table = *current
	}
	if known.count >= len(table)/4 {
		table = table.grown()
		known.table.Store(&table)
	}
	slot, first := table.find(info.id)
	if first != nil {
		return first
	}
	slot.Store(info)
	known.count++
	return info
}

// grown returns a copy of t that has more room.
func (t typeTable) grown() typeTable {
	larger := make(typeTable, max(2*len(t), 64))
	for i := range t {
		info := t[i].Load()
		if info != nil {
			slot, _ := larger.find(info.id)
			slot.Store(info)
		}
	}
	return larger
}
