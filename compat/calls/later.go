package calls

import (
	"database/sql"
	"encoding/json"
	"net/netip"

	"github.com/safe/safe"
)

// These reads need a later release than the first.
func init() {
	doc := decode(text)
	parsed, _ := safe.ParseJSON(text)
	list, cards := deck()
	parsedList, _ := safe.ParseJSON(list)
	each := safe.MustParse("[*].cost")
	type pair struct {
		Key   string
		Value any
	}

	All["text: ParseJSON"] = func() bool { _, err := safe.ParseJSON(list); return err == nil }
	All["text: parsed"] = finds[string](parsed, "corp", "hand", 1, "title")
	All["text: parsed, no key"] = misses[string](parsed, "corp", "hand", 1, "rules")
	All["text: a part"] = finds[*safe.JSON](parsed, "corp")
	All["text: RawMessage"] = finds[string](json.RawMessage(text), "corp", "hand", 1, "title")
	All["text: wildcard"] = collects[int](100, parsedList, "[*].cost")
	All["text: RawMessage, 50 bytes"] = finds[bool](json.RawMessage(rowsText(2)), 1, "sold")
	All["text: RawMessage, 5 KB"] = finds[bool](json.RawMessage(rowsText(200)), 150, "sold")
	All["text: RawMessage, 1 MB"] = finds[bool](json.RawMessage(rowsText(40_000)), 30_000, "sold")
	All["filter: decoded"] = collects[string](50, decode(list), "[?@.cost < 50].title")
	All["filter: structs"] = collects[string](50, cards, "[?@.Cost < 50].title")
	All["filter: text"] = collects[string](50, parsedList, "[?@.cost < 50].title")
	All["filter: pattern"] = collects[string](100, decode(list), "[?match(@.title, '[a-z]+')].title")
	All["lax: no rule"] = finds[string](safe.Lax(doc), "corp", "hand", 1, "title")
	All["lax: text to int"] = finds[int](safe.Lax(doc), "corp", "port")
	All["lax: another case"] = finds[int](safe.Lax(doc), "corp", "Credits")
	All["lax: no key"] = misses[int](safe.Lax(doc), "corp", "debt")
	All["lax: marshaler"] = finds[string](safe.Lax(netip.IPv6Loopback()))
	All["maps: pairs"] = finds[string]([]pair{{"a", 1}, {"b", []pair{{"c", "x"}}}}, "b", "c")
	All["maps: TOML"] = finds[string](map[string]any{"a": []map[string]any{{"b": "x"}}}, "a", 0, "b")
	All["convert: wrapper"] = finds[string](&sql.NullString{String: "x", Valid: true})
	All["decoded: Into"] = func() bool { n := 0; return safe.Into(&n, doc, "corp", "credits") == nil }
	All["decoded: Len"] = func() bool {
		n, _ := safe.Len(doc, "corp", "hand")
		return n == 2
	}
	All["text: Matches"] = func() bool {
		n := 0
		for range safe.Matches[int](parsedList, each) {
			n++
		}
		return n == 100
	}
}
