package safe_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"runtime"
	"runtime/metrics"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

// megabytes returns data of about 1 MB, as JSON or in memory, in the shapes that
// earn the most work or make it dearest.
func megabytes(b testing.TB) map[string]any {
	array := func(element string) string {
		return "[" + strings.Repeat(element+",", 1e6/(len(element)+1)) + element + "]"
	}
	var keys, longKeys strings.Builder
	for i := range 110_000 {
		keys.WriteString(`"` + strconv.FormatInt(int64(i), 36) + `":0,`)
	}
	for i := range 16 {
		longKeys.WriteString(`"` + strings.Repeat("k", 60_000) + strconv.Itoa(i) + `":[0],`)
	}
	data := map[string]any{}
	for name, text := range map[string]string{
		"numbers":  array("0"),
		"lists":    array("[0]"),
		"objects":  array(`{"a":{}}`),
		"deep":     array(strings.Repeat(`{"a":`, 5000) + "0" + strings.Repeat("}", 5000)),
		"keys":     "{" + keys.String() + `"":0}`,
		"longKeys": "{" + longKeys.String() + `"":0}`,
		"text":     `["` + strings.Repeat("0", 1e6) + `1s"]`,
	} {
		data[name], data[name+"Text"] = Decode(b, text), json.RawMessage(text)
	}

	root, typed := &record{}, map[int]int{}
	for range 10_000 {
		root.L = append(root.L, &record{B: root})
	}
	for i := range 60_000 {
		typed[i] = i
	}
	data["cyclic"], data["typedMap"], data["bytes"], data["methods"] = root, typed, make([]byte, 1e6), &Vector{Elems: Counting(125_000)}
	return data
}

// costlyExpressions are the dearest that are known.
var costlyExpressions = map[string]string{
	"descents": "$..*..*..*..*",
	"miss":     "$..*..*..*..zz",
	"stars":    "$[" + strings.Repeat("*,", 4095) + "*]",
	"mixed":    "$..[" + strings.Repeat("*,0,", 2047) + "*]..*..*..zz",
	"filters":  "$..[?@..[?@..[?count(@..*) > 0 && @.zz]]]",
	"equal":    "$..*..[?@ == $ || $[0] == $[0] && @.zz]",
	"terms":    "$..[?" + strings.Repeat("@.a==1.5||", 6000) + "@.zz]",
	"pattern":  "$..[?search(@, '(0?){30}(0|1){30}x')]",
	"again":    "$[" + strings.Repeat("0,", 4095) + "0]",
	"longName": "$..*..*..*..['" + strings.Repeat("k", 60_000) + "']",
}

// longFilters use all of the allowance for one pass. They take seconds, so each is read
// only as any: in a list of the data, and in the data itself.
var longFilters = map[string]string{
	"program":  "$..[?search(@, '[01]{1,990}x')]",
	"programs": "$[0,0,0,0]..[?search(@, '(0?){330}x')]",
	"deep":     "$..[?" + strings.Repeat("@==@&&", 199) + "@.zz]",
	"whole":    "$[?" + strings.Repeat("$==$&&", 199) + "@.zz]",
	"counts":   "$[?" + strings.Repeat("count($[?@<=1.5e0])<0||", 199) + "@.zz]",
	"hundred":  "$[?" + strings.Repeat("count($[?@<=1.5e0])<0||", 99) + "@.zz]",
	"bounded":  "$..*..[?" + strings.Repeat("@<=1.5e0&&", 199) + "@.zz]",
}

// BenchmarkWorstCase reports the longest time, and the most memory allocated, by any
// of those expressions on each shape of data.
func BenchmarkWorstCase(b *testing.B) {
	if testing.Short() {
		b.Skip("takes minutes")
	}
	type tree []tree
	for name, data := range megabytes(b) {
		b.Run(name, func(b *testing.B) {
			var longest time.Duration
			var most uint64
			all := maps.Clone(costlyExpressions)
			maps.Copy(all, longFilters)
			for range b.N {
				for kind, text := range all {
					e, root := safe.MustParse(text), []any{data}
					for i, read := range []func(){
						func() { _, _ = safe.Collect[any](root, e) },
						func() { _, _ = safe.Collect[any](data, e) },
						func() { _, _ = safe.Collect[[]any](root, e) },
						func() { _, _ = safe.Collect[[]string](safe.Lax(root), e, "ZZ") },
						func() { safe.SeqAt(safe.All[map[int]tree](root, e), 0) },
						func() { safe.SeqAt(safe.All[[]time.Duration](root, e), 0) },
					} {
						took, held := measure(read)
						if took > 2*time.Second || held > 256<<20 {
							b.Logf("%s, read %d: %v, %d MiB", kind, i, took, held>>20)
						}
						longest, most = max(longest, took), max(most, held)
						if longFilters[kind] != "" && i == 1 {
							break
						}
					}
				}
			}
			b.ReportMetric(longest.Seconds(), "worst-s")
			b.ReportMetric(float64(most>>20), "worst-MiB")
		})
	}
}

// measure returns the time that f takes, and by how much it grows the heap at its peak.
func measure(f func()) (time.Duration, uint64) {
	heap := func() uint64 {
		sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
		metrics.Read(sample)
		return sample[0].Value.Uint64()
	}
	runtime.GC()
	base, done, peak := heap(), make(chan struct{}), make(chan uint64)
	go func() {
		for most := base; ; {
			select {
			case <-done:
				peak <- max(most, heap())
				return
			case <-time.After(time.Millisecond):
				most = max(most, heap())
			}
		}
	}()
	start := time.Now()
	f()
	took := time.Since(start)
	close(done)
	return took, <-peak - base
}

// BenchmarkTenMillion fails if a linear search over ten million values is refused.
func BenchmarkTenMillion(b *testing.B) {
	items := make([]any, 2_000_000)
	for i := range items {
		items[i] = map[string]any{"id": "x", "ok": true, "tags": []any{"a"}}
	}
	b.ResetTimer()
	for range b.N {
		if ids, err := safe.Collect[string](items, safe.MustParse("..id")); len(ids) != len(items) {
			b.Fatal(err)
		}
	}
}

// BenchmarkOnePass has searches that are much work for each value, at two sizes. Each
// fails if it is refused.
func BenchmarkOnePass(b *testing.B) {
	either := func(format string, n int) string {
		terms := make([]string, n)
		for i := range terms {
			terms[i] = fmt.Sprintf(format, i)
		}
		return "[?" + strings.Join(terms, " || ") + "]"
	}
	records := func(n int) any {
		list := make([]any, n)
		for i := range list {
			list[i] = map[string]any{"id": i, "email": fmt.Sprintf("user%d@example.com", i)}
		}
		return list
	}
	nested := func(n int) any {
		return json.RawMessage(strings.Repeat(`{"a":`, n) + `"` + strings.Repeat("x", 100*n) + `"` + strings.Repeat("}", n))
	}
	for _, c := range []struct {
		name, expr string
		n          int
		data       func(int) any
	}{
		{"pattern", `[?match(@.email, "[a-z0-9._]{1,64}@[a-z0-9.]{1,255}")]`, 3000, records},
		{"comparisons", either("@ == %d", 6), 1_000_000, func(n int) any { return Counting(n) }},
		{"ids", either("@.id == %d", 30), 20_000, records},
		{"parts", "..a", 1000, nested},
	} {
		for _, n := range []int{c.n, 10 * c.n} {
			if testing.Short() && n > c.n {
				break
			}
			b.Run(fmt.Sprint(c.name, "/", n), func(b *testing.B) {
				data, e := c.data(n), safe.MustParse(c.expr)
				b.ResetTimer()
				for range b.N {
					var err error
					if _, isText := data.(json.RawMessage); isText {
						_, err = safe.Collect[*safe.JSON](data, e)
					} else {
						_, err = safe.Collect[any](data, e)
					}
					if err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
