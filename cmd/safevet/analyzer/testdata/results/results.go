package results

import (
	"database/sql"
	"encoding/json"
	"time"

	"github.com/safe/safe"
)

type spec struct {
	Limits *struct{ CPU int }
	Extra  any
	Email  sql.NullString
	Since  struct{ *time.Time }
	Until  struct{ time.Time }
	Args   []string
	Named  map[string]*int
	Ratio  float64
	Weight *float32
	Score  sql.NullFloat64
	Count  int
	Body   []byte
}

type pod struct {
	Spec  *spec
	Specs []spec
}

func has[T any](p *pod, generic struct{ V T }) {
	safe.Has(p, "Spec", "Limits")             // want `Has is true even if this \*struct\{CPU int\} holds no value; use safe.Present`
	safe.Has(p, "Spec", "Extra")              // want `use safe.Present`
	safe.Has(p, "Spec", "Email")              // want `this sql.NullString holds`
	safe.Has(p, "Spec", "Since")              // want `use safe.Present`
	safe.Has(p, "Specs", 0, "Limits")         // want `use safe.Present`
	safe.Has(p, safe.MustParse("Spec.Extra")) // want `use safe.Present`
	safe.Present(p, "Spec", "Limit")          // want `did you mean "Limits"`

	safe.Present(p, "Spec", "Limits")
	safe.Has(p, "Spec", "Limits", "CPU")
	safe.Has(p, "Spec", "Until")
	safe.Has(p, "Spec", "Args")
	safe.Has(p, "Spec", "Named", "a")
	safe.Has(p, "Spec", "Extra", "a")
	safe.Has(p)
	safe.Has(generic, "V")
}

func defaults(s spec, n int) {
	const two, typed = 2, int(2)
	safe.PathOr(s, 1, "Ratio")    // want `the default 1 asks for an int, so a float64 such as 0.5 gives the default; write 1.0`
	safe.PathOr(s, -1, "Weight")  // want `a float32 such as`
	safe.QueryOr(s, "Score", 0)   // want `write 0.0`
	safe.PathOr(s, two, "Ratio")  // want `write float64\(two\)`
	safe.PathOr(s, 0x10, "Ratio") // want `write float64\(0x10\)`

	safe.PathOr(s, 1.0, "Ratio")
	safe.PathOr(s, 1, "Count")
	safe.PathOr(s, 1, "Extra")
	safe.PathOr[int](s, 1, "Ratio")
	safe.PathOr(s, int(1), "Ratio")
	safe.PathOr(s, typed, "Ratio")
	safe.PathOr(s, n, "Ratio")
}

func lengths(body []byte, s spec, steps []any) {
	safe.Len(body)  // want `Len of a \[\]byte counts its bytes`
	safe.Len(&body) // want `pass a json.RawMessage`

	safe.Len(body, "items")
	safe.Len(body, steps...)
	safe.Len(json.RawMessage(body))
	safe.Len(s, "Body")
}
