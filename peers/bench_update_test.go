package peers

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/ohler55/ojg/jp"

	"github.com/safe/safe"
)

// updates are the contests of Update, DeleteFunc and Insert.
func updates(t testing.TB) []contest {
	ids, tags, first := safe.MustParse("*.id"), safe.MustParse("*.tags.*"), safe.MustParse("*.tags[0]")
	return []contest{
		updateEach(t),
		inRowsOfText("Update", func(raw *json.RawMessage) error {
			return safe.Update(raw, func(id int) (int, error) { return 100 * id, nil }, ids)
		}),
		inRowsOfText("DeleteFunc", func(raw *json.RawMessage) error {
			return safe.DeleteFunc(raw, func(_ []any, tag int) bool { return tag == 1 }, tags)
		}),
		inRowsOfText("Insert", func(raw *json.RawMessage) error { return safe.Edit(raw, first).Insert(0) }),
	}
}

// updateEach negates a number in each row. The answer is the number of calls of the function.
func updateEach(t testing.TB) contest {
	doc, rows := thousandRows(t)
	each := safe.MustParse("rows[*].id")
	inOJG := jp.MustParseString("rows[*].id")

	return contest{"UpdateEach", len(rows), []contender{
		{"Update", func() (calls int) {
			err := safe.Update(doc, func(id float64) (float64, error) { calls++; return -id, nil }, each)
			return done(err) * calls
		}},
		{"asInt", func() (calls int) {
			err := safe.Update(doc, func(id int) (int, error) { calls++; return -id, nil }, each)
			return done(err) * calls
		}},
		{"ojg", func() (calls int) {
			_, err := inOJG.Modify(doc, func(id any) (any, bool) { calls++; return -id.(float64), true })
			return done(err) * calls
		}},
	}}
}

// inRowsOfText sets an edit of JSON text against itself on more rows. The answer is the number of
// bytes by which it changes the length of each.
func inRowsOfText(name string, edit func(*json.RawMessage) error) contest {
	work := contest{name + "RowsOfText", 2, nil}
	for _, n := range sizes(10_000) {
		text := []byte("[" + strings.Repeat(`{"id":12,"tags":[1,2],"name":"a record"},`, n-1) + `{"id":12,"tags":[1,2]}]`)
		work.contenders = append(work.contenders, contender{fmt.Sprint("rows", n), func() int {
			raw := json.RawMessage(text)
			err := edit(&raw)
			return done(err) * max(len(raw)-len(text), len(text)-len(raw)) / n
		}})
	}
	return work
}
