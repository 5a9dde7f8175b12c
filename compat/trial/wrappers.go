package trial

import (
	"database/sql/driver"
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// This file declares types that wrap a value, that marshal themselves, or that give a time.

type (
	// A box wraps its Value, as the wrappers of protobuf do.
	box[T any] struct {
		state int
		Value T
	}

	// A token has a field Valid but no method Scan, so a filter does not unwrap it.
	token struct {
		Text  string
		Valid bool
	}

	// A moment wraps the time that it embeds.
	moment struct{ time.Time }

	// A span wraps the duration that it embeds.
	span struct{ time.Duration }
)

// A column is bytes that marshal to themselves, and so are JSON text.
type column []byte

func (c column) MarshalJSON() ([]byte, error) { return c, nil }

// A blob is bytes that marshal to a number, and so are no JSON text.
type blob []byte

func (b blob) MarshalJSON() ([]byte, error) { return json.Marshal(len(b)) }

// A nullText marshals to the string that it wraps.
type nullText struct {
	String string
	Valid  bool
}

func (n nullText) MarshalJSON() ([]byte, error) { return json.Marshal(n.String) }

// A secret hides its content when it is marshalled, even if it is nil.
type secret struct{ Text string }

func (*secret) MarshalText() ([]byte, error) { return []byte("***"), nil }

// Unit is embedded in a quantity.
type Unit string

// A quantity is more than its one exported field, as that of Kubernetes is.
type quantity struct {
	amount int
	Unit
}

func (q quantity) MarshalJSON() ([]byte, error) {
	return json.Marshal(strconv.Itoa(q.amount) + string(q.Unit))
}

// An option marshals to its value, or to null.
type option struct{ value *int }

func (o option) MarshalJSON() ([]byte, error)     { return json.Marshal(o.value) }
func (o *option) UnmarshalJSON(text []byte) error { return json.Unmarshal(text, &o.value) }

// A summary holds a list, so a filter does not marshal it.
type summary struct{ Parts []int }

func (s summary) MarshalJSON() ([]byte, error) {
	return json.Marshal(map[string]any{"a": len(s.Parts), "b": s.Parts})
}

// A broken value cannot be marshalled.
type broken int

func (broken) MarshalJSON() ([]byte, error) { return nil, refusal{} }

// A garbled value marshals to text that is no JSON.
type garbled struct{ A int }

func (garbled) MarshalJSON() ([]byte, error) { return []byte(`{"a":`), nil }

// A refusal is the error of the marshalers and unmarshalers here.
type refusal struct{}

func (refusal) Error() string { return "refused" }

// An id is an array that is written as text, as a UUID is. The text of {1, 2} is "id-12".
type id [2]byte

func (i id) MarshalText() ([]byte, error) {
	return []byte{'i', 'd', '-', '0' + i[0]%10, '0' + i[1]%10}, nil
}

func (i *id) UnmarshalText(text []byte) error {
	digits, ok := strings.CutPrefix(string(text), "id-")
	if !ok || len(digits) != len(i) {
		return refusal{}
	}
	*i = id{digits[0] - '0', digits[1] - '0'}
	return nil
}

// A spelled value keeps any text that it is given.
type spelled struct{ text string }

func (s *spelled) UnmarshalText(text []byte) error {
	s.text = string(text)
	return nil
}

// A timestamp is a time as protobuf keeps it.
type timestamp struct {
	Seconds int64
	Nanos   int32
}

func (t *timestamp) AsTime() time.Time { return time.Unix(t.Seconds, int64(t.Nanos)).UTC() }

// An interval is a duration as protobuf keeps it. One that is too long saturates.
type interval struct {
	Seconds int64
	Nanos   int32
}

func (i *interval) AsDuration() time.Duration {
	if i.Seconds > math.MaxInt64/int64(time.Second) {
		return math.MaxInt64
	}
	if i.Seconds < math.MinInt64/int64(time.Second) {
		return math.MinInt64
	}
	return time.Duration(i.Seconds)*time.Second + time.Duration(i.Nanos)
}

// A serial tells its time. If it has none, it gives the zero time (for 1) or panics (below 0).
type serial int

func (s serial) Time() time.Time {
	if s < 0 {
		panic("no time")
	}
	if s == 1 {
		return time.Time{}
	}
	return time.Unix(int64(s), 0).UTC()
}

// An account hides a field, so a filter does not marshal it.
type account struct {
	A int
	S string `json:"-"`
}

func (a account) MarshalText() ([]byte, error) { return []byte(a.S), nil }

// A batch holds a list in a struct that it embeds, so a filter does not marshal it.
type batch struct{ base }

func (batch) MarshalText() ([]byte, error) { return []byte("text"), nil }

// A weight is like a quantity, but marshals to text.
type weight struct {
	amount int
	Unit
}

func (w weight) MarshalText() ([]byte, error) {
	return []byte(strconv.Itoa(w.amount) + string(w.Unit)), nil
}

// A day marshals to a date, and has no other way to tell its time.
type day int

func (d day) MarshalText() ([]byte, error) { return fmt.Appendf(nil, "2024-06-%02d", int(d)), nil }

// A grade is a byte that has a marshaler, so a slice of grades is a list.
type grade uint8

func (g grade) MarshalText() ([]byte, error) { return []byte{'a' + byte(g)}, nil }

// A code marshals itself only if it can be addressed.
type code int

func (c *code) MarshalText() ([]byte, error) { return fmt.Appendf(nil, "code %d", int(*c)), nil }

// A latin1 value marshals to a JSON string that is no UTF-8.
type latin1 struct{}

func (latin1) MarshalJSON() ([]byte, error) { return []byte("\"\xe9\""), nil }

// A size is a number with an unmarshaler, which takes the length of any JSON text.
type size int

func (s *size) UnmarshalJSON(text []byte) error {
	*s = size(len(text))
	return nil
}

// A consent is a bool with an unmarshaler, which takes only "a".
type consent bool

func (c *consent) UnmarshalJSON(text []byte) error {
	if string(text) != `"a"` {
		return refusal{}
	}
	*c = true
	return nil
}

// A capitals is a string with an unmarshaler, which refuses white space.
type capitals string

func (c *capitals) UnmarshalText(text []byte) error {
	if strings.Contains(string(text), " ") {
		return refusal{}
	}
	*c = capitals(strings.ToUpper(string(text)))
	return nil
}

// A streamed has only the marshaler of encoding/json/v2, whose encoder not every Go has.
type streamed int

func (streamed) MarshalJSONTo(*struct{}) error { return nil }

// An appended has only AppendText, which encoding/json/v2 takes for a marshaler.
type appended int

func (appended) AppendText(b []byte) ([]byte, error) { return append(b, "***"...), nil }

// A timeOfDay wraps a number of another unit than a duration has, and gives a database its text.
type timeOfDay struct {
	Minutes int64
	Valid   bool
}

func (t timeOfDay) Value() (driver.Value, error) { return fmt.Sprint(t.Minutes, " min"), nil }

// A port is a number or a name, as an IntOrString of Kubernetes is.
type port struct {
	Number int
	Name   string
}

func (p port) MarshalJSON() ([]byte, error) {
	if p.Name != "" {
		return json.Marshal(p.Name)
	}
	return json.Marshal(p.Number)
}

func (p *port) UnmarshalJSON(text []byte) error {
	if text[0] == '"' {
		return json.Unmarshal(text, &p.Name)
	}
	return json.Unmarshal(text, &p.Number)
}
