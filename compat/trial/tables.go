package trial

import (
	"database/sql"
	"encoding/json"
	"fmt"
	"reflect"

	"github.com/safe/safe"
)

// This file holds the trials of one sample. Random data would take far longer to bring each
// sample together with each type.

func reportOn(sample any) *Report {
	return &Report{Data: view(sample), Results: map[string]string{}}
}

// Convert reads sample i as every target, from each kind of slot, strictly and under Lax.
func Convert(i int) Report {
	sample := samples()[i]
	report := reportOn(sample)

	roots := map[string]any{
		" in a map":   map[string]any{"a": sample},
		" in a field": inField(sample),
	}
	if text, ok := encode(map[string]any{"a": sample}); ok {
		roots[" in text"] = text
	}

	for where, root := range roots {
		for _, r := range strictAndLax(report, root, []any{"a"}, where) {
			r.readEveryTarget()
		}
	}
	return *report
}

func (r *reader) readEveryTarget() {
	r.readUntyped()
	for _, target := range targets {
		target.read(r)
	}
}

// inField returns a pointer to a struct whose field "a" has the type and the value of x.
func inField(x any) any {
	if x == nil {
		return &record{}
	}
	field := reflect.StructField{Name: "A", Type: reflect.TypeOf(x), Tag: `json:"a"`}
	p := reflect.New(reflect.StructOf([]reflect.StructField{field}))
	p.Elem().Field(0).Set(reflect.ValueOf(x))
	return p.Interface()
}

// Compare lets filters compare sample i with every sample.
func Compare(i int) Report {
	sample := samples()[i]
	report := reportOn(sample)

	tests := []string{"@ == $.x", "@ != $.x", "@ < $.x", "@ <= $.x", "length(@) == $.x", "match(@, $.x)", "search($.x, @)"}
	if text, ok := scalarJSON(sample); ok {
		tests = append(tests, "@ == "+text, "@ > "+text, text+" >= @")
	}

	others := samples()
	names := make([]string, len(others))
	for j, other := range others {
		names[j] = view(other)
	}

	for _, test := range tests {
		filter := safe.MustParse("$.list[?" + test + "]")
		for j, other := range others {
			root := map[string]any{"x": sample, "list": []any{other}}
			report.record(test+", where @ is "+names[j], func() string {
				matches, err := safe.Collect[any](root, filter)
				return fmt.Sprint(outcome(err), " ", len(matches))
			})
		}
	}
	return *report
}

// Store sets, appends and inserts sample i, plain and as a lax value, in every kind of slot.
// It also has Update return it there.
func Store(i int) Report {
	sample := samples()[i]
	report := reportOn(sample)

	edits := []edit{
		{method: "Set", steps: []any{"a"}},
		{method: "Append", steps: []any{"a"}},
		{method: "Insert", steps: []any{"a", 0}},
		{method: "Update", steps: []any{"a"}, function: &function{target: targetFor(sample), answers: []answer{replace}}},
	}
	for _, value := range []any{sample, safe.Lax(sample)} {
		for _, e := range edits {
			e.values = []any{value}
			for _, e.root = range slots() {
				e.run(report, fmt.Sprintf(" after %s of %s in %s", e.method, view(value), view(e.root)))
			}
		}
	}
	return *report
}

// targetFor returns the target that has the type of x, or else that of any.
func targetFor(x any) target {
	for _, target := range targets {
		if target.t == reflect.TypeOf(x) {
			return target
		}
	}
	return targetOf[any]()
}

// slots returns new roots, in each of which the step "a" leads to another kind of slot.
func slots() []any {
	var roots []any

	for _, target := range targets[1:] {
		mapType := reflect.MapOf(reflect.TypeFor[string](), target.t)
		roots = append(roots, reflect.MakeMap(mapType).Interface())
	}

	for _, old := range []any{
		"old", 1, uint8(1), 1.5, float32(1.5), true, label("old"), json.Number("1"), new(1), []int{1},
		json.RawMessage("1"), new(json.RawMessage("[1]")), (*json.RawMessage)(nil), parsed("[1]"), column("[1]"), blob("[1]"),
		sql.NullInt64{Int64: 1, Valid: true}, sql.NullTime{}, token{}, box[string]{state: 1}, &box[int]{state: 1}, box[*int]{}, moment{}, span{},
		timestamp{}, &timestamp{}, interval{}, pairs{{"a", 1}}, timeOfDay{}, port{}, port{Name: "http"},
	} {
		roots = append(roots, inField(old))
	}

	for _, old := range []any{nil, "old", 1, uint8(1), 1.5, true, json.Number("1"), sql.NullInt64{}, json.RawMessage("[1]")} {
		roots = append(roots, map[string]any{"a": old})
	}

	for _, text := range []string{`{}`, `{"a":1}`, `{"a": true}`, `{"a": "old"}`, "{\n  \"a\": [\n    1\n  ]\n}\n"} {
		roots = append(roots, new(json.RawMessage(text)))
	}
	return roots
}
