package explain_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"math"
	"net/http"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

type extra struct{ C any }

func TestMessages(t *testing.T) {
	doc, e := Decode(t, Game), safe.MustParse
	for want, err := range map[string]error{
		`$.corp.hand[3]: index out of range (length 2)`:                            ErrorOf[any](doc, "corp", "hand", 3, "title"),
		`$.corp.deck: no such key in map[string]any`:                               ErrorOf[any](doc, "corp", "deck", 0),
		`$.corp.hand[0].cost: found float64, want string`:                          ErrorOf[string](doc, e("/corp/hand/0/cost")),
		`$.corp.hand.title: found []any, want a struct, or a map with string keys`: ErrorOf[any](doc, "corp", "hand", "title"),
		`$[0]: found map[string]any, want a list, or a map with integer keys`:      ErrorOf[any](doc, 0),
		`$[true]: found map[string]any, want a map with keys of type bool`:         ErrorOf[any](doc, true),
		`$[(1.5)]: no such key in map[any]any`:                                     ErrorOf[any](map[any]any{}, 1.5),
		`$[([2]int)]: no such key in map[any]any`:                                  ErrorOf[any](map[any]any{}, [2]int{}),
		`$["0"]: found int, want a list or a map`:                                  ErrorOf[any](1, e("0")),
		`$["-1"]: found []int, want a map (a JSON Pointer has no negative index)`:  ErrorOf[any]([]int{1}, e("/-1")),
		`$[1:]: found map[string]any, want a list`:                                 ErrorOf[any](doc, e("[1:]")),
		`$["a","b"]: found string, want a list, a map or a struct`:                 ErrorOf[any]("s", e("['a','b'].c")),
		`$..rank: no match`: ErrorOf[any](doc, e("..rank")),
		`$.a: found null, want a struct, or a map with string keys`:                                 ErrorOf[any](nil, "a"),
		`$.URL: found nil *url.URL, want string`:                                                    ErrorOf[string](&http.Request{}, "URL"),
		`$.C: found a nil embedded field on the way through struct{…}`:                              ErrorOf[any](struct{ *extra }{}, "C"),
		`$: found int, want uint8: the number does not fit`:                                         ErrorOf[uint8](300),
		`$: found float64, want int: not a whole number`:                                            ErrorOf[int](2.5),
		`$[1]: found key of type int, want string`:                                                  ErrorOf[map[string]int](map[int]int{1: 1}),
		`$.timeout: no such key in map[string]int (did you mean "Timeout"?)`:                        ErrorOf[any](map[string]int{"Timeout": 1}, "timeout"),
		`$.timeout: no such key in map[any]any (did you mean "Timeout"?)`:                           ErrorOf[any](map[any]any{1: 1, "Timeout": 1}, "timeout"),
		`$.url: no such field in http.Request (did you mean "URL"?)`:                                ErrorOf[any](&http.Request{}, "url"),
		`$: found []byte, want map[string]any (if the bytes are JSON, read them through ParseJSON)`: ErrorOf[map[string]any]([]byte("{}")),
	} {
		assert.Equal(t, "safe: "+want, strings.TrimSuffix(err.Error(), "; safe.Lax would read it"))
	}
	assert.ErrorContains(t, ErrorOf[any](doc, "corp.hand"), "use Query")
	assert.ErrorContains(t, ErrorOf[any]([]any{[]byte(Game)}, 0, "corp"), "ParseJSON")
	assert.EqualError(t, &safe.PathError{At: `$["a`}, `safe: $["a"`)
}

func TestPathAndAt(t *testing.T) {
	doc := map[string]any{"a.b": []any{map[string]any{"404": map[any]any{7: nil}}}}
	err := Fails[any](t, safe.ErrNil, doc, []string{"a.b", "0", "404", "7", "x"}, "é", safe.MustParse("..['p',1:-1:2,:].*"))
	assert.Equal(t, `$["a.b"][0]["404"][7].x.é..["p",1:-1:2,:][*]`, err.Path)
	assert.Equal(t, `$["a.b"][0]["404"][7].x`, err.At)

	for _, key := range []string{"", "7", "a b", "*", `"'\/`, "\b\f\n\r\t\x00\x7f", "\u2028", "\U000e0001", "😀", "\ufffd"} {
		root := map[string]any{key: "found"}
		Finds(t, "found", root, safe.MustParse(Fails[int](t, safe.ErrType, root, key).At))
	}
	for _, step := range []any{math.MinInt, uint64(math.MaxUint64), "\xff", []string{"99999999999999999999999"}} {
		_, parseErr := safe.Parse(Fails[any](t, safe.ErrNil, nil, step).Path)
		assert.NoError(t, parseErr)
	}
}

func TestLongKeysAreCutOnlyInTheMessage(t *testing.T) {
	for _, key := range []string{strings.Repeat("k", 5000), strings.Repeat("é\n", 1000)} {
		err := Fails[any](t, safe.ErrNotFound, map[string]int{strings.ToUpper(key): 1}, key)
		assert.Less(t, len(err.Message), 250)
		assert.Contains(t, err.Message, "…")
		Finds(t, 1, map[string]int{key: 1}, safe.MustParse(err.At))
	}
	err := Fails[int](t, safe.ErrType, Nest(900), strings.Split(strings.Repeat("0", 900), ""))
	assert.Less(t, len(err.Message), 400)
}

func TestNoMessageHoldsAValue(t *testing.T) {
	const text, digits = "hunter2", "31337"
	values := []any{
		text, Label(text), []byte(text), Ptr(text), json.Number(text), json.Number(digits + ".5"), errors.New(text),
		31337, 31337.5, 31337e20, []any{text}, map[string]any{"k": text}, map[string]string{"k": text},
		struct{ K string }{text}, SyncMap("k", text),
	}
	count := 0
	for _, read := range []func(any, ...any) error{
		ErrorOf[int8], ErrorOf[bool], ErrorOf[string], ErrorOf[time.Duration], ErrorOf[time.Time], ErrorOf[netip.Addr],
		ErrorOf[slog.Level], ErrorOf[safe.Expr], ErrorOf[[]time.Time], ErrorOf[map[string]time.Duration],
	} {
		for _, v := range values {
			for _, steps := range [][]any{{}, {"k"}, {"K"}, {0}, {9}, {"k", "k"}, {safe.MustParse("..*")}} {
				for err := read(v, steps...); err != nil; err = errors.Unwrap(err) {
					count++
					message := fmt.Sprintf("%v %+v", err, err)
					require.NotContains(t, message, text)
					require.NotContains(t, message, digits)
				}
			}
		}
	}
	assert.Greater(t, count, 1000)
}

func TestHintForLax(t *testing.T) {
	const hint = "safe.Lax would read it"
	doc := map[string]any{"port": "80", "name": "web", "body": `{"n": 3}`, "shared": SyncMap("port", "80")}
	assert.ErrorContains(t, ErrorOf[int](doc, "port"), hint)
	assert.ErrorContains(t, ErrorOf[int](doc, "shared", "port"), hint)
	assert.ErrorContains(t, ErrorOf[int](doc, []string{"body", "n"}), hint)
	assert.ErrorContains(t, ErrorOf[int](doc, safe.MustParse("*.n")), hint)
	assert.ErrorContains(t, ErrorOf[string](netip.IPv6Loopback()), "Lax may")
	for _, err := range []error{ErrorOf[int](doc, "name"), ErrorOf[int](doc, "body", "m"), ErrorOf[uint8](safe.Lax("300")), ErrorOf[int](netip.Addr{})} {
		assert.NotContains(t, err.Error(), "Lax")
	}
}

func TestAdviceWhereARefusalIsRight(t *testing.T) {
	for _, wrap := range []func(any) any{func(v any) any { return v }, safe.Lax} {
		for want, err := range map[string]error{
			"strings.Split":        ErrorOf[[]int](wrap("1,2")),
			"time.Unix or":         ErrorOf[time.Time](wrap(1700000000)),
			"time.UnixMilli":       ErrorOf[*time.Time](wrap("1700000000")),
			"base64":               ErrorOf[[]byte](wrap("aGk=")),
			`did you mean "ids[]"`: ErrorOf[any](wrap(map[string][]string{"ids[]": nil}), "ids"),
			"strconv.ParseFloat":   ErrorOf[float64](wrap("NaN")),
		} {
			assert.ErrorContains(t, err, want)
			assert.NotContains(t, err.Error(), "Lax")
		}
	}
	assert.NotContains(t, ErrorOf[[]string]("a,b").Error(), "Lax")
	assert.ErrorContains(t, ErrorOf[[]string](`["a","b"]`), "Lax")
	assert.ErrorContains(t, ErrorOf[string](1.10), "quote it in the file")
	_, err := safe.Parse("$.headers.content-type")
	assert.ErrorContains(t, err, "$['content-type']")
}

func TestATokenIsWrittenAsItWasTaken(t *testing.T) {
	pathAndAt := func(err error) string {
		var pathErr *safe.PathError
		require.ErrorAs(t, err, &pathErr)
		return pathErr.Path + " " + pathErr.At
	}
	_, err := safe.Collect[int](Decode(t, `[{"0": 1}, ["text"]]`), safe.MustParse("*.0"))
	assert.Equal(t, `$[*][0] $[1][0]`, pathAndAt(err))

	err = safe.Edit(map[string]any{"1": "text"}, safe.MustParse("1[*].c")).Set(1)
	assert.Equal(t, `$["1"][*].c $["1"][*]`, pathAndAt(err))

	err = safe.Edit(map[any]int{nil: 1}, safe.MustParse("*")).Set("text")
	assert.Equal(t, `$[*] $[nil]`, pathAndAt(err))
}
