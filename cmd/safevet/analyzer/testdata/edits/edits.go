package edits

import (
	"database/sql"
	"encoding/json"
	"time"

	"github.com/safe/safe"
)

type config struct {
	Name  string
	Count uint8
	Wait  time.Duration
	Nick  sql.NullString
	Tags  []string
	Grid  [2]int
	Raw   json.RawMessage
	Any   any
}

type masked string

func (masked) MarshalJSONTo(encoder any) error { return nil }

type appended string

func (appended) AppendText(b []byte) ([]byte, error) { return b, nil }

func dropped(cfg *config, e safe.Editor) error {
	safe.Edit(cfg, "Name")            // want `Edit changes nothing by itself`
	_ = safe.Edit(cfg, "Name")        // want `Edit changes nothing by itself`
	safe.Edit(cfg, "Name").Set("web") // want `the error of Set is dropped`
	e.Delete()                        // want `the error of Delete is dropped`
	_ = safe.Edit(cfg, "Name").Set("web")
	later := safe.Edit(cfg, "Tags")
	return later.Append("a")
}

func roots(cfg config, raw json.RawMessage, doc *safe.JSON, list []int, m map[string]config, v any) {
	_ = safe.Edit(cfg, "Name").Set("web")     // want `a root of type config cannot be changed; pass its address`
	_ = safe.Edit(raw, "a").Delete()          // want `pass its address`
	_ = safe.Edit(doc, "a").Set(1)            // want `pass its address`
	_ = safe.Edit(list).Append(1)             // want `pass its address`
	_ = safe.Edit(m["a"], "Name").Set("web")  // want `pass its address`
	_ = safe.Edit(safe.Lax(&cfg), "a").Set(1) // want `a result of Lax cannot be edited`
	_ = safe.Edit(&cfg).Delete()              // want `the root cannot be deleted`
	lax, other := safe.Lax(v), safe.Lax(v)
	_ = safe.Edit(lax, "a").Set(1) // want `a result of Lax cannot be edited`

	other = v
	_ = safe.Edit(other, "a").Set(1)
	_ = safe.Edit(list, 0).Set(1)
	_ = safe.Edit(m, "a", "Name").Set("web")
	_ = safe.Edit(&doc, "a").Set(1)
}

func plainBytes(body []byte, column sql.RawBytes, row map[string][]byte) {
	_ = safe.Edit(body, "a").Set(1)                     // want `a root of type \[\]byte cannot be changed; pass its address`
	_ = safe.Edit(body, safe.MustParse("..a")).Delete() // want `pass its address`
	_ = safe.Edit(&body, 0, "a").Set(config{})          // want `a struct is not written`
	_ = safe.Edit(&body).Append("a")                    // want `string cannot be stored in byte`
	_ = safe.Edit(&column, "a").Set(1)                  // want `edit it as a json.RawMessage`
	_ = safe.Edit(row, "body", "a").Set(1)              // want `edit it as a json.RawMessage`

	_ = safe.Edit(&body, "a").Set(1)
	_ = safe.Edit(&body, safe.MustParse("[?@.a]")).Set("a")
	_ = safe.Edit(&body).Append('\n')
	_ = safe.Edit(body, 0).Set(1)
	_ = safe.Edit(body, safe.MustParse("[?@ == 0]")).Set(1)
	_ = safe.Edit((*json.RawMessage)(&body), 0).Set("a")
}

func paths(cfg *config, doc any) {
	_ = safe.Edit(cfg, "Nmae").Set("web")       // want `config has no field "Nmae"; did you mean "Name"`
	_ = safe.Edit(&doc, "items[*].id").Delete() // want `one key`
	safe.Len(cfg, "Tasg")                       // want `did you mean "Tags"`
	safe.Len(doc, "$.items")                    // want `one key`
	safe.Len(cfg, "Name")                       // want `string, which is not a container`

	_ = safe.Edit(cfg, safe.MustParse("/Tags/-")).Set("a")
	_ = safe.Edit(cfg, "Grid", 2).Delete()
}

func values(cfg *config, raw *json.RawMessage, n int, v any) {
	_ = safe.Edit(cfg, "Name").Set(n)                // want `int cannot be stored in string`
	_ = safe.Edit(cfg, "Name").Set(nil)              // want `nil cannot be stored in string`
	_ = safe.Edit(cfg, "Count").Set(300)             // want `the constant does not suit uint8`
	_ = safe.Edit(cfg, "Count").Set(1.5)             // want `does not suit`
	_ = safe.Edit(cfg, "Wait").Set(30)               // want `does not suit time.Duration`
	_ = safe.Edit(cfg, "Wait").Set("30")             // want `does not suit`
	_ = safe.Edit(cfg, "Nick").Set(true)             // want `cannot be stored`
	_ = safe.Edit(cfg, "Name").Append("a")           // want `not a slice to append to`
	_ = safe.Edit(cfg, "Tags").Append([]string{"a"}) // want `cannot be stored in string`
	_ = safe.Edit(raw, "a").Set(config{})            // want `a struct is not written into JSON text`
	_ = safe.Edit(cfg, "Raw", "a").Append(&config{}) // want `a struct is not written`
	_ = safe.Edit(cfg, "Raw").Set(time.Second)       // want `a duration is not written`
	_ = safe.Edit(raw, "a").Set(masked("a"))         // want `a value with only MarshalJSONTo is not written`
	_ = safe.Edit(raw, "a").Set(appended("a"))       // want `a value with only AppendText is not written`

	_ = safe.Edit(cfg, "Count").Set(n)
	_ = safe.Edit(cfg, "Count").Set(safe.Lax("3"))
	_ = safe.Edit(cfg, "Wait").Set("30s")
	_ = safe.Edit(cfg, "Nick").Set(nil)
	_ = safe.Edit(cfg, "Any").Set(config{})
	_ = safe.Edit(cfg, "Tags").Append("a", v)
	_ = safe.Edit(raw, "a").Set(time.Now())
	_ = safe.Edit(raw, "a").Set(json.Number("1"))
	_ = safe.Edit(cfg, "Name").Set(masked("a"))
}

func functions(cfg *config, raw json.RawMessage, hosts map[string]string, upper func(string) (string, error), isZero func([]any, int) bool) {
	safe.Update(cfg, upper, "Name")                            // want `the error of Update is dropped`
	safe.DeleteFunc(cfg, isZero, "Count")                      // want `the error of DeleteFunc is dropped`
	_ = safe.Update(raw, upper, "a")                           // want `pass its address`
	_ = safe.Update(safe.Lax(cfg), upper, "Name")              // want `a result of Lax cannot be edited`
	_ = safe.Update(cfg, upper, "Nmae")                        // want `did you mean "Name"`
	_ = safe.Update(cfg, upper, "Count")                       // want `uint8, which cannot be read as string`
	_ = safe.Update(&raw, upper, "users[*].name")              // want `one key`
	_ = safe.DeleteFunc(cfg, isZero, safe.MustParse("Tags.*")) // want `string, which cannot be read as int`
	_ = safe.DeleteFunc(cfg, isZero)                           // want `the root cannot be deleted`

	_ = safe.Update(cfg, upper, "Nick")
	_ = safe.Update(cfg, upper, safe.MustParse("..*"))
	_ = safe.Update(hosts, upper, "*.example.com")
	_ = safe.Update(&raw, func(d time.Duration) (time.Duration, error) { return 2 * d, nil }, "wait")
	_ = safe.DeleteFunc(cfg, isZero, "Grid", 2)
}

func inserts(cfg *config, list []int, raw *json.RawMessage) {
	safe.Edit(cfg, "Tags", 0).Insert("a")     // want `the error of Insert is dropped`
	_ = safe.Edit(cfg, "Tags").Insert("a")    // want `config, which is not a slice to insert into`
	_ = safe.Edit(cfg, "Grid", 0).Insert(1)   // want `\[2\]int, which is not a slice to insert into`
	_ = safe.Edit(cfg, "Tags", 0).Insert(1)   // want `int cannot be stored in string`
	_ = safe.Edit(list, 0).Insert(1)          // want `pass its address`
	_ = safe.Edit(&list).Insert(1)            // want `the root is not in a list`
	_ = safe.Edit(raw, 0).Insert(1, config{}) // want `a struct is not written`

	_ = safe.Edit(&list, 0).Insert(1)
	_ = safe.Edit(cfg, safe.MustParse("/Tags/-")).Insert("a")
	_ = safe.Edit(cfg, safe.MustParse("..[0]")).Insert("a")
	_ = safe.Edit(cfg, "Raw", 0).Insert("a")
}

func mergesAndRenames(cfg *config, byName map[string]config, body []byte, patch map[string]any) {
	keep := func(_ []any, n int) (int, error) { return n, nil }
	safe.Edit(cfg).Merge(patch)                    // want `the error of Merge is dropped`
	safe.Edit(byName, "a").Rename("b")             // want `the error of Rename is dropped`
	safe.UpdateMatches(cfg, keep, "Count")         // want `the error of UpdateMatches is dropped`
	_ = safe.Edit(byName["a"]).Merge(patch)        // want `pass its address`
	_ = safe.Edit([]byte("{}")).Merge(patch)       // want `pass its address`
	_ = safe.Edit(safe.Lax(cfg), "a").Rename("b")  // want `a result of Lax cannot be edited`
	_ = safe.UpdateMatches(byName["a"], keep, "A") // want `pass its address`
	_ = safe.Edit(cfg, "Nmae").Merge(patch)        // want `config has no field "Nmae"`
	_ = safe.Edit(byName, "a", "Nmae").Rename("b") // want `config has no field "Nmae"`
	_ = safe.UpdateMatches(cfg, keep, "Name")      // want `cannot be read as int`
	_ = safe.Edit(cfg, "Name").Merge(patch)        // want `string, which is not a map or a struct to merge into`
	_ = safe.Edit(byName).Rename("b")              // want `the root has no key to rename`

	_ = safe.Edit(cfg).Merge(body)
	_ = safe.Edit(&body).Merge(patch)
	_ = safe.Edit(&body, 0).Merge(patch)
	_ = safe.Edit(cfg, "Raw").Merge(body)
	_ = safe.Edit(byName).Merge(patch)
	_ = safe.Edit(byName, "a").Rename("b")
	_ = safe.Edit(&body, safe.MustParse("*")).Rename("b")
}
