package trial

import (
	"encoding/json"
	"time"
)

// The library knows many types by their shape. This file declares types that only come near
// such a shape, so that a rule which has become too wide shows as a difference.

type (
	// These are no pairs.
	typedPair struct {
		Key   string
		Value int
	}
	numberedPair struct {
		Key   int
		Value any
	}
	nameAndValue struct {
		Name  string
		Value any
	}
	keyAndData struct {
		Key  string
		Data any
	}
	hiddenKey struct {
		Key   string `json:"-"`
		Value any
	}
	hiddenValue struct {
		Key   string
		Value any `json:"-"`
	}

	// These are no wrappers.
	countedValid struct {
		Valid int
		A     any
	}
	hiddenInner struct {
		Valid bool
		A     any `json:"-"`
	}

	// These have just the name of a type in the standard library.
	Number     string
	RawMessage []byte
	FileMode   uint32
	Time       struct{ A int }
)

// A wrongResults has the methods of a list, a map, a marshaler and a time, with other results.
type wrongResults struct{ A int }

func (wrongResults) Len() int64                   { return 1 }
func (wrongResults) At(int) any                   { return "called" }
func (wrongResults) Get(string) (any, error)      { return "called", nil }
func (wrongResults) MarshalText() (string, error) { return "called", nil }
func (wrongResults) Time() int64                  { return 1 }
func (*wrongResults) UnmarshalText([]byte) bool   { return true }

// A wrongParameters has those methods with other parameters.
type wrongParameters struct{ A int }

func (wrongParameters) Len() int                      { return 1 }
func (wrongParameters) At(string) any                 { return "called" }
func (wrongParameters) Get(...string) (any, bool)     { return "called", true }
func (wrongParameters) Load(_, _ string) (any, bool)  { return "called", true }
func (wrongParameters) AsTime(bool) time.Time         { return time.Unix(1, 0).UTC() }
func (*wrongParameters) UnmarshalText(string) error   { return nil }
func (wrongParameters) MarshalText() ([]byte, string) { return []byte("called"), "" }

// A wrongListing is a map, but its Keys, Range and Peek do not suit its Get.
type wrongListing struct{}

func (wrongListing) Get(key string) (any, bool)      { return key, key == "a" }
func (wrongListing) Peek(string) (int, bool)         { return 0, true }
func (wrongListing) Keys() []int                     { return []int{1} }
func (wrongListing) Range(yield func(int, any) bool) { yield(1, "called") }

// An unstoppable is a map whose listings cannot be told to stop.
type unstoppable struct{}

func (unstoppable) Get(key string) (any, bool)    { return key, key == "a" }
func (unstoppable) Range(yield func(string, any)) { yield("a", "called") }

func (unstoppable) Keys() func(func(string)) {
	return func(yield func(string)) { yield("a") }
}

// An endless has no Len, so it is no list.
type endless struct{}

func (endless) At(int) any { return "called" }

func lookalikes() []any {
	return []any{
		[]typedPair{{"a", 1}}, []numberedPair{{1, "a"}}, []nameAndValue{{"a", 1}}, []keyAndData{{"a", 1}},
		[]hiddenKey{{"a", 1}}, []hiddenValue{{"a", 1}}, hiddenValue{"a", 1},
		countedValid{1, "text"}, hiddenInner{true, "text"},
		Number("7"), RawMessage("[1]"), Time{1}, struct{ json.Number }{"7"},
		wrongResults{1}, wrongParameters{1}, wrongListing{}, unstoppable{}, endless{},
	}
}
