package safe_test

import (
	"database/sql"
	"encoding/json"
	"fmt"
	"io/fs"
	"log"
	"net/url"
	"time"

	"github.com/safe/safe"
)

func ExampleParseJSON() {
	doc, err := safe.ParseJSON(`{"user": {"id": 9007199254740995, "tags": ["a", "b"]}}`)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(safe.Require[int64](doc, "user", "id"))
	fmt.Println(safe.PathOr(doc, "none", "user", "tags", -1))

	_, err = safe.ParseJSON(`{"id": 1,}`)
	fmt.Println(err)
	// Output:
	// 9007199254740995 <nil>
	// b
	// safe: invalid JSON: line 1, column 10: expected a key in double quotes; JSON allows no trailing comma
}

// Bytes need no parsing first. A part that is read as a json.RawMessage is ready for json.Unmarshal.
func ExampleJSON() {
	body := []byte(`{"data": {"users": [{"name": "Ann"}, {"name": "Bo"}]}}`)
	part, err := safe.Require[json.RawMessage](body, "data", "users", -1)
	if err != nil {
		log.Fatal(err)
	}
	var user struct{ Name string }
	fmt.Println(json.Unmarshal(part, &user), user.Name)
	// Output: <nil> Bo
}

// A root of bytes is read as JSON, unless the path could select the bytes themselves.
func ExamplePath_bytes() {
	body := []byte(`[{"id": 7}]`)
	fmt.Println(safe.Path[int](body, 0, "id"))
	fmt.Println(safe.Path[byte](body, 0))
	fmt.Println(safe.Path[map[string]int](json.RawMessage(body), 0))
	// Output:
	// 7 true
	// 91 true
	// map[id:7] true
}

func ExampleJSON_String() {
	doc, _ := safe.ParseJSON(`{"sizes": [1.0, 2e3]}`)
	sizes, _ := safe.Path[*safe.JSON](doc, "sizes")
	fmt.Println(sizes.String())
	// Output: [1.0, 2e3]
}

func ExampleJSON_MarshalJSON() {
	payload, _ := safe.ParseJSON(`{"z": 1, "a": 2}`)
	text, _ := json.Marshal(map[string]any{"payload": payload})
	fmt.Println(string(text))
	// Output: {"payload":{"z":1,"a":2}}
}

func ExampleJSON_UnmarshalJSON() {
	var event struct {
		Kind    string
		Payload *safe.JSON
	}
	if err := json.Unmarshal([]byte(`{"kind": "push", "payload": {"ref": "main"}}`), &event); err != nil {
		log.Fatal(err)
	}
	fmt.Println(event.Kind, safe.PathOr(event.Payload, "", "ref"))
	// Output: push main
}

func ExampleLax() {
	values, _ := url.ParseQuery("page=2&Debug=yes&size=&ratio=1,5")
	query := safe.Lax(values)
	fmt.Println(safe.Optional(query, 1, "page"))
	fmt.Println(safe.Optional(query, false, "debug"))
	fmt.Println(safe.Optional(query, 20, "size"))
	fmt.Println(safe.Path[float64](query, "ratio"))
	// Output:
	// 2 <nil>
	// true <nil>
	// 20 <nil>
	// 0 false
}

func ExampleLax_columns() {
	row := safe.Lax(map[string]any{
		"mode":  []byte("01777"),
		"tags":  []byte(`["a","b"]`),
		"notes": []byte(`["a","b`), // cut off by a column that is too short
	})
	fmt.Println(safe.Require[fs.FileMode](row, "mode"))
	fmt.Println(safe.Require[[]string](row, "tags"))
	_, err := safe.Require[[]string](row, "notes")
	fmt.Println(err)
	// Output:
	// trwxrwxrwx <nil>
	// [a b] <nil>
	// safe: $.notes: found []byte, which starts as a JSON array and may have been cut off: invalid JSON: line 1, column 8: expected a closing quote, but the text ends
}

func ExampleParse_filterByTime() {
	type user struct {
		Name string
		Seen sql.NullTime
	}
	users := []user{
		{"Ada", sql.NullTime{Time: time.Date(2026, 3, 5, 12, 0, 0, 0, time.UTC), Valid: true}},
		{"Bob", sql.NullTime{Time: time.Date(2025, 6, 1, 9, 0, 0, 0, time.UTC), Valid: true}},
		{"Cy", sql.NullTime{}},
	}
	fmt.Println(safe.Collect[string](users, safe.MustParse(`[?@.Seen > "2025-06-01 10:30"].Name`)))
	// Output: [Ada] <nil>
}

func ExampleParse_filter() {
	doc, _ := safe.ParseJSON(`{"conditions": [{"type": "Scheduled", "status": "True"}, {"type": "Ready", "status": "False"}]}`)
	ready, err := safe.Parse(`conditions[?@.type == "Ready"].status`)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(safe.Require[string](doc, ready))
	// Output: False <nil>
}

func ExampleJSON_IsObject() {
	doc, _ := safe.ParseJSON(`{"owner": {"id": 7}, "editor": 7}`)
	for _, key := range []string{"owner", "editor", "viewer"} {
		part, _ := safe.Path[*safe.JSON](doc, key) // nil if it is absent
		fmt.Println(key, part.IsObject())
	}
	// Output:
	// owner true
	// editor false
	// viewer false
}

func ExampleJSON_IsArray() {
	doc, _ := safe.ParseJSON(`{"to": ["ann", "bo"], "cc": "cy"}`)
	for where, part := range safe.Matches[*safe.JSON](doc, safe.MustParse("*")) {
		fmt.Println(where, part.IsArray())
	}
	// Output:
	// [to] true
	// [cc] false
}
