package slips

import (
	"encoding/json"
	"net/url"
	"time"

	lib "github.com/safe/safe"
)

type order struct {
	Items []struct{ ID int }
	Odd   int `json:"Items[*]"`
	Note  string
}

type path string

const ids = "items[*].id"

func expressionAsKey(doc any, m map[string]any, parsed *lib.JSON, o order, form url.Values, n *int) {
	lib.All[any](doc, "items[*]")          // want `^"items\[\*\]" is read as one key; for an expression use safe.MustParse`
	lib.Optional(doc, 0, "$.a.b")          // want `one key`
	lib.Collect[int](m, "data", ids)       // want `one key`
	lib.Matches[int](parsed, "svc.*.port") // want `one key`
	lib.Collect[int](o, "..ID")            // want `one key`
	lib.Into(n, lib.Lax(doc), "a[?@.b].c") // want `one key`
	lib.Has(doc, path("a[*]"))             // want `one key`
	lib.PathOr(doc, 0, "items[0].id")      // want `one key`

	lax := lib.Lax(form)
	lib.Has(doc, "data", "tls.crt")
	lib.Has(doc, "app.example/tier")
	lib.Has(doc, "/users/{id}")
	lib.Has(doc, "$ref")
	lib.Has(doc, "*.example.com")
	lib.Has(doc, "../lib")
	lib.Has(doc, "rules", "$.items[*].id")
	lib.Has(doc, "ids[0]")
	lib.Has(doc, "user[name]")
	lib.Has(doc, []any{"$.a.b"})
	lib.Has(form, "items[0].id")
	lib.Has(lax, "items[0].id")
	lib.Has(lib.Lax(form), "items[0].id")
	lib.Has(o, "Items[*]")
	lib.All[any](doc, "hosts", "*.example.com", lib.MustParse("*"))
}

const template = "{.spec}"

func otherTools(doc any) {
	lib.QueryOr(doc, "{.spec.replicas}", 1)  // want `spelt as for another tool .did you mean the expression ..spec.replicas.`
	lib.Query[string](doc, `data.tls\.crt`)  // want `another tool`
	lib.Has(doc, lib.MustParse("list.#.id")) // want `another tool`
	lib.Parse("{.items[*].id}")              // want `did you mean`
	lib.Parse(template)                      // want `another tool`
	lib.Parse(`a[?match(@, "\\d")]`)         // want `no I-Regexp`

	lib.Parse(`.data.tls\.crt`)
	lib.Parse(`a[?match(@, "[0-9]")]`)
	lib.Parse(`["{.a}"]`)
}

func defaultLast(doc any, names []string, labels map[bool]string, key string) {
	lib.PathOr(doc, "name", "")               // want `^"" is read as a step and "name" as the default; in PathOr, the default comes before the steps$`
	lib.Optional(doc, "user", key, "")        // want `in Optional`
	lib.PathOr(doc, "debug", false)           // want `before the steps`
	lib.PathOr(doc, "ratio", 0.5)             // want `before the steps`
	lib.PathOr(doc, "timeout", 5*time.Second) // want `before the steps`

	lib.PathOr(doc, "", "")
	lib.PathOr(doc, "none", "name")
	lib.PathOr(doc, "none", []any{""})
	lib.PathOr(doc, "none", "packages", "", "name")
	lib.PathOr(doc, "push", true)
	lib.PathOr(names, "none", 0)
	lib.PathOr(labels, "off", false)
}

func unparsed(body []byte, text string, o order) {
	lib.PathOr([][]byte{body}, 0, 0, "id") // want `^"id" is not an index of \[\]byte; if it holds JSON, read the result of safe.ParseJSON$`
	lib.PathOr(body, "", 0)                // want `byte, which cannot be read as string`
	lib.PathOr(text, 0, "id")              // want `the root is of type string, which is not a container; if it holds JSON`
	lib.Has(o, "Note", "id")               // want `cannot step into string; if it holds JSON`

	lib.PathOr(body, 0, 0)
	lib.PathOr(body, 0, "id")
	lib.PathOr(&body, "", 0, 0)
	lib.Query[int](body, "..id")
	lib.PathOr(json.RawMessage(body), 0, "id")
	lib.PathOr(lib.Lax(body), 0, "id")
	lib.PathOr(lib.Lax(o), 0, "note", "id")
}
