package trial

import (
	"database/sql"
	"encoding/json"
	"fmt"
	"log/slog"
	"time"

	"github.com/safe/safe"
)

// This file declares a struct for each rule about the names of fields.

type (
	// A record has fields that are tagged, hidden, unexported, promoted and shadowed.
	record struct {
		A      any       `json:"a"`
		B      *record   `json:"b"`
		L      []*record `json:"list,omitempty"`
		N      int
		S      string `json:"-"`
		hidden any
		*Extra
	}

	// Extra is embedded in other structs.
	Extra struct {
		C any `toml:"c"`
		N string
	}

	// A tagged struct has the rarer tags, and a Go name that is another field's tag.
	tagged struct {
		A     any `db:"b"`
		B     any `yaml:"a"`
		C     any `bson:"list" mapstructure:"0"`
		Lower int `json:"A"`
		Proto int `protobuf:"varint,1,opt,name=p_q,json=pQ"`
	}

	base struct {
		A any `json:"a"`
		D []int
	}
	embedsValue struct {
		base
		B any
	}
	embedsPointer struct {
		*base
		B any
	}
	embedsByName struct {
		base  `json:"base"`
		Extra `json:"extra"`
	}
	embedsHidden struct {
		*Vector `json:"-"`
		Extra   `json:"-"`
		A       any
	}

	// In a masked struct, a hidden field has the name that a token finds in another.
	masked struct {
		A any `json:"-"`
		B any `json:"A"`
		C any `json:"-"`
		Extra
	}

	// An ambiguous struct has two fields C, and two fields N.
	ambiguous struct {
		Extra
		rival
	}
	rival struct {
		C, N int
	}

	inlineMap struct {
		A    any            `yaml:"a"`
		Rest map[string]any `yaml:",inline"`
	}
	inlineStructs struct {
		Meta  *Extra            `yaml:",inline"`
		Base  base              `mapstructure:",squash"`
		Table struct{ E int }   `toml:"b,inline"`
		Rest  map[string]string `mapstructure:",remain"`
		More  object            `bson:",inline"`
	}
	inlineText struct {
		A    int
		Rest json.RawMessage `json:",embed"`
	}

	// A sparse struct has fields that an encoder leaves out if they are nil.
	sparse struct {
		A *int           `json:"a,omitempty"`
		B *int           `json:"b"`
		C []int          `json:"c,omitzero"`
		D map[string]int `yaml:"d,omitempty"`
		E *secret        `json:"e,omitempty"`
	}

	// A message holds JSON text in each of its forms, and bytes that are not.
	message struct {
		Raw    json.RawMessage `json:"a"`
		Parsed *safe.JSON      `json:"b"`
		Copy   safe.JSON       `json:"c"`
		Column column
		Bytes  []byte
	}

	// A config has fields to which a value must be converted.
	config struct {
		Port   uint16 `json:"a"`
		Ratio  float32
		Name   *string `json:"b"`
		On     bool
		Wait   time.Duration
		At     time.Time
		Level  slog.Level
		Note   sql.NullString
		Seen   *timestamp
		Labels map[string]string
		Ports  []int
		Text   fmt.Stringer
	}
)
