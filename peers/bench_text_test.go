package peers

import (
	"bytes"
	"encoding/json"
	"fmt"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/buger/jsonparser"
	"github.com/stretchr/testify/require"
	"github.com/tidwall/gjson"
	"github.com/valyala/fastjson"

	"github.com/safe/safe"
)

// A sample is JSON text, and some places in it that hold strings or numbers.
type sample struct {
	name   string
	text   []byte
	paths  []string // the first is in the second half of the text
	decode func([]byte) int
}

// into returns a function that decodes text into a small struct, and reads that.
func into[S any](read func(*S) int) func([]byte) int {
	return func(text []byte) int {
		var s S
		if json.Unmarshal(text, &s) != nil {
			return 0
		}
		return read(&s)
	}
}

func samples(t testing.TB) (all []sample) {
	twitter := document(t, "twitter_status")
	spread := func(format string, last int) (paths []string) {
		for _, tenth := range []int{6, 1, 2, 3, 4, 5, 7, 8, 9, 10} {
			paths = append(paths, fmt.Sprintf(format, last*tenth/10))
		}
		return paths
	}
	type user struct {
		User struct {
			Lang string
		}
	}
	for _, s := range []sample{
		{"Record", []byte(gjson.GetBytes(twitter, "statuses.1").Raw), strings.Fields(`retweeted_status.user.lang id_str text user.name
			user.screen_name user.lang retweeted_status.id_str retweeted_status.user.name entities.user_mentions.0.name lang`),
			into(func(s *struct {
				Status user `json:"retweeted_status"`
			}) int {
				return len(s.Status.User.Lang)
			})},
		{"Twitter", twitter, spread("statuses.%d.user.lang", 99),
			into(func(s *struct{ Statuses []user }) int { return len(s.Statuses[59].User.Lang) })},
		{"CITM", document(t, "citm_catalog"), spread("performances.%d.venueCode", 240),
			into(func(s *struct{ Performances []struct{ VenueCode string } }) int {
				return len(s.Performances[144].VenueCode)
			})},
		{"FHIR", document(t, "synthea_fhir"), spread("entry.%d.fullUrl", 400),
			into(func(s *struct{ Entry []struct{ FullURL string } }) int { return len(s.Entry[240].FullURL) })},
	} {
		var indented bytes.Buffer
		require.NoError(t, json.Indent(&indented, s.text, "", "  "))
		all = append(all, s, sample{s.name + "Indented", indented.Bytes(), s.paths, s.decode})
	}
	tenfold := "[" + strings.Repeat(string(twitter)+",", 19) + string(twitter) + "]"
	return append(all, sample{"TwentyTwitters", []byte(tenfold), spread("%d.statuses.59.user.lang", 19),
		into(func(s *[]struct{ Statuses []user }) int { return len((*s)[11].Statuses[59].User.Lang) })})
}

// smallSamples are of about 60, 200 and 250 bytes, as a log line or a token is.
func smallSamples() []sample {
	const (
		short = `{"level":"info","ts":1717237800,"user":{"id":7,"name":"ann"}}`
		event = `{"level":"info","ts":1717237800.125,"msg":"request handled","http":{"method":"GET","path":"/v1/orders","status":200},` +
			`"user":{"id":7,"name":"ann"},"tags":["eu","beta"],"took_ms":12.5,"cached":false}`
	)
	decode := into(func(s *struct{ User struct{ Name string } }) int { return len(s.User.Name) })
	longer := strings.Replace(event, `"msg"`, `"trace_id":"4bf92f3577b34da6a3ce929d0e0e4736ab","msg"`, 1)
	var all []sample
	for name, text := range map[string]string{"Bytes60": short, "Bytes200": event, "Bytes250": longer} {
		all = append(all, sample{name, []byte(text), []string{"user.name"}, decode})
	}
	return all
}

// onText has one read, and ten, on each sample.
func onText(t testing.TB) (all []contest) {
	for _, s := range smallSamples() {
		all = append(all, oneRead(t, s))
	}
	for _, s := range samples(t) {
		all = append(all, oneRead(t, s), tenReads(s))
	}

	numbers, path := document(t, "canada_geometry"), "features.0.geometry.type"
	return append(all, contest{"OneCanada", len("Polygon"), oneRead(t, sample{text: numbers, paths: []string{path}}).contenders[:5]})
}

func stepsOf(path string) (steps []any) {
	for _, part := range strings.Split(path, ".") {
		if i, err := strconv.Atoi(part); err == nil {
			steps = append(steps, i)
		} else {
			steps = append(steps, part)
		}
	}
	return steps
}

func oneRead(t testing.TB, s sample) contest {
	path, steps, keys := s.paths[0], stepsOf(s.paths[0]), strings.Split(s.paths[0], ".")
	var bracketed []string
	for _, step := range steps {
		if i, ok := step.(int); ok {
			step = fmt.Sprintf("[%d]", i)
		}
		bracketed = append(bracketed, step.(string))
	}
	parsed, err := safe.ParseJSON(s.text)
	require.NoError(t, err)
	var parser fastjson.Parser
	var boxed any = json.RawMessage(s.text)
	want := len(gjson.GetBytes(s.text, path).Str)
	require.Positive(t, want, "%s %s", s.name, path)
	return contest{"One" + s.name, want, []contender{
		{"gjsonChecked", func() int {
			if !gjson.ValidBytes(s.text) {
				return 0
			}
			return len(gjson.GetBytes(s.text, path).Str)
		}},
		{"gjson", func() int { return len(gjson.GetBytes(s.text, path).Str) }},
		{"RawMessage", func() int { return len(safe.PathOr(json.RawMessage(s.text), "", steps...)) }},
		{"ParseJSON", func() int { doc, _ := safe.ParseJSON(s.text); return len(safe.PathOr(doc, "", steps...)) }},
		{"parsed", func() int { return len(safe.PathOr(parsed, "", steps...)) }},
		{"jsonparser", func() int { v, _ := jsonparser.GetString(s.text, bracketed...); return len(v) }},
		{"fastjson", func() int { v, _ := parser.ParseBytes(s.text); return len(v.GetStringBytes(keys...)) }},
		{"boxed", func() int { return len(safe.PathOr(boxed, "", steps...)) }},
		{"bytes", func() int { return len(safe.PathOr(s.text, "", steps...)) }},
		{"Unmarshal", func() int { return s.decode(s.text) }},
	}}
}

func tenReads(s sample) contest {
	var steps [][]any
	for _, path := range s.paths {
		steps = append(steps, stepsOf(path))
	}
	byGJSON := func() (sum int) {
		for _, path := range s.paths {
			sum += len(gjson.GetBytes(s.text, path).Str)
		}
		return sum
	}
	return contest{"Ten" + s.name, byGJSON(), []contender{
		{"gjson", byGJSON},
		{"ParseJSON", func() (sum int) {
			doc, _ := safe.ParseJSON(s.text)
			for _, path := range steps {
				sum += len(safe.PathOr(doc, "", path...))
			}
			return sum
		}},
	}}
}

// onLargeJSON parses a container, and reads each of its children in turn.
func onLargeJSON(t testing.TB) (all []contest) {
	for _, n := range sizes(100_000) {
		keys, members := make([]string, n), make(map[string]int, n)
		for i := range keys {
			keys[i] = "k" + strconv.Itoa(i)
			members[keys[i]] = 1
		}
		object, err := json.Marshal(members)
		require.NoError(t, err)
		array := "[" + strings.Repeat("1,", n-1) + "1]"
		all = append(all, contest{fmt.Sprint("Each", n), n, []contender{
			{"index", func() (sum int) {
				doc, _ := safe.ParseJSON(array)
				for i := range n {
					sum += safe.PathOr(doc, 0, i)
				}
				return sum
			}},
			{"key", func() (sum int) {
				doc, _ := safe.ParseJSON(object)
				for _, key := range keys {
					sum += safe.PathOr(doc, 0, key)
				}
				return sum
			}},
		}})
	}
	return all
}

// BenchmarkMemory reports what a *JSON keeps, as a multiple of its text.
func BenchmarkMemory(b *testing.B) {
	held := func() uint64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.GC() // A pool lets go at the second.
		runtime.ReadMemStats(&stats)
		return stats.HeapAlloc
	}
	for _, name := range []string{"canada_geometry", "citm_catalog", "golang_source", "synthea_fhir", "twitter_status"} {
		b.Run(name, func(b *testing.B) {
			text := document(b, name)
			before := held()
			var doc *safe.JSON
			for b.Loop() {
				doc, _ = safe.ParseJSON(text)
			}
			b.ReportMetric(float64(held()-before)/float64(len(text)), "x-text")
			runtime.KeepAlive([]any{doc, text})
		})
	}
}
