package safe_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
	"github.com/stretchr/testify/require"
)

// BenchmarkNodes shows that time and memory follow the size of the data.
func BenchmarkNodes(b *testing.B) {
	for _, nodes := range []int{100_000, 1_000_000} {
		items, structs := make([]any, nodes/4), make([]*record, nodes/4)
		for i := range items {
			items[i] = map[string]any{"a": "text", "tags": []any{true}}
			structs[i] = &record{A: "text"}
		}
		for _, c := range []struct {
			name string
			root any
			expr string
		}{
			{"wildcard", items, "*.*"},
			{"descent", items, "..a"},
			{"descent_pointers", structs, "..a"},
		} {
			e := safe.MustParse(c.expr)
			b.Run(fmt.Sprintf("%s/nodes=%d", c.name, nodes), func(b *testing.B) {
				b.ReportAllocs()
				for range b.N {
					matches := 0
					for range safe.All[any](c.root, e) {
						matches++
					}
					if matches < nodes/4 {
						b.Fatal(matches)
					}
				}
			})
		}
	}
}

// BenchmarkParse shows that time and memory follow the length of the expression,
// and what it costs to refuse one that is too long.
func BenchmarkParse(b *testing.B) {
	for _, segments := range []int{100, 1000, 1_000_000} {
		text := "$" + strings.Repeat(`["a\n"]`, segments)
		b.Run(fmt.Sprint("segments=", segments), func(b *testing.B) {
			b.ReportAllocs()
			for range b.N {
				if _, err := safe.Parse(text); (err != nil) != (segments > 1024) {
					b.Fatal(err)
				}
			}
		})
	}
}

// BenchmarkParallel is for -cpu 1,2: with no shared lock or write, the time halves.
func BenchmarkParallel(b *testing.B) {
	doc, e := Decode(b, Game), safe.MustParse("N")
	structs := []any{FreshStruct(1), FreshStruct(2)}
	for _, c := range []struct {
		name string
		read func(goroutine int) int
	}{
		{"JSON", func(int) int { return safe.PathOr(doc, 0, "corp", "hand", 0, "cost") }},
		{"struct", func(int) int { return safe.PathOr(structs[0], 0, "N") }},
		{"Expr_one_type", func(int) int { return safe.PathOr(structs[0], 0, e) }},
		{"Expr_type_each", func(g int) int { return safe.PathOr(structs[g%2], 0, e) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			var goroutines atomic.Int32
			b.RunParallel(func(pb *testing.PB) {
				for g := int(goroutines.Add(1)); pb.Next(); {
					if c.read(g) == 0 {
						b.Error("miss")
					}
				}
			})
		})
	}
}

// manyRows returns n rows as text. One in a hundred has a password.
func manyRows(n int) string {
	const row = `{"id":12345,"name":"a record","sold":true,"tags":["a","b"],"owner":{"city":"Oslo","zip":"0150"}},`
	return "[" + strings.Repeat(strings.Repeat(row, 99)+`{"id":1,"password":"x"},`, n/100) + "null]"
}

// everyString has the calls that give each string in root to see. DeleteFunc deletes those that are "x".
var everyString = map[string]func(root any, see func(string)) error{
	"Matches": func(root any, see func(string)) error {
		for _, text := range safe.Matches[string](root, safe.MustParse("..*")) {
			see(text)
		}
		return nil
	},
	"DeleteFunc": func(root any, see func(string)) error {
		return safe.DeleteFunc(root, func(_ []any, text string) bool { see(text); return text == "x" }, safe.MustParse("..*"))
	},
	"Update": func(root any, see func(string)) error {
		return safe.Update(root, func(text string) (string, error) { see(text); return text, nil }, safe.MustParse("..*"))
	},
}

// rowsAndLast returns the address of n rows, as text or decoded, whose last string is "last".
func rowsAndLast(t testing.TB, n int, form string) any {
	text := strings.TrimSuffix(manyRows(n), "null]") + `["last"]]`
	if form == "decoded" {
		return Ptr(Decode(t, text))
	}
	return Ptr(json.RawMessage(text))
}

// BenchmarkEveryValue offers each value of large data to a function. It reports the size of the data,
// and how much more is alive when the last is offered. Matches runs in turn with each call, since
// the speed of a shared machine changes between one benchmark and the next.
func BenchmarkEveryValue(b *testing.B) {
	for _, form := range []string{"decoded", "text"} {
		for _, name := range slices.Sorted(maps.Keys(everyString)) {
			b.Run(form+"/by="+name, func(b *testing.B) {
				var data, extra int64
				var byMatches time.Duration
				for range b.N {
					b.StopTimer()
					runtime.GC() // It takes two to empty a pool.
					empty := LiveBytes()
					root := rowsAndLast(b, Scaled(500_000), form)
					data = LiveBytes() - empty
					start := time.Now()
					require.NoError(b, everyString["Matches"](root, func(string) {}))
					byMatches += time.Since(start)
					runtime.GC()
					runtime.GC()
					b.StartTimer()
					require.NoError(b, everyString[name](root, func(text string) {
						if text == "last" {
							b.StopTimer()
							extra = LiveBytes() - empty - data
							b.StartTimer()
						}
					}))
				}
				b.ReportMetric(b.Elapsed().Seconds()/byMatches.Seconds(), "x-Matches")
				b.ReportMetric(float64(data)/1e6, "data-MB")
				b.ReportMetric(float64(extra)/1e6, "extra-MB")
			})
		}
	}
}
