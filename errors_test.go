package safe_test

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
)

func errorOf[T any](root any, steps ...any) error {
	_, err := safe.Require[T](root, steps...)
	return err
}

func TestMessages(t *testing.T) {
	doc, e := decode(t, game), safe.MustParse
	for want, err := range map[string]error{
		`$.corp.hand[3]: index out of range (length 2)`:                            errorOf[any](doc, "corp", "hand", 3, "title"),
		`$.corp.deck: no such key in map[string]any`:                               errorOf[any](doc, "corp", "deck", 0),
		`$.corp.hand[0].cost: found float64, want string`:                          errorOf[string](doc, e("/corp/hand/0/cost")),
		`$.corp.hand.title: found []any, want a struct, or a map with string keys`: errorOf[any](doc, "corp", "hand", "title"),
		`$[0]: found map[string]any, want a list, or a map with integer keys`:      errorOf[any](doc, 0),
		`$[true]: found map[string]any, want a map with keys of type bool`:         errorOf[any](doc, true),
		`$[(1.5)]: no such key in map[any]any`:                                     errorOf[any](map[any]any{}, 1.5),
		`$[([2]int)]: no such key in map[any]any`:                                  errorOf[any](map[any]any{}, [2]int{}),
		`$["0"]: found int, want a list or a map`:                                  errorOf[any](1, e("0")),
		`$["-1"]: found []int, want a map (a JSON Pointer has no negative index)`:  errorOf[any]([]int{1}, e("/-1")),
		`$[1:]: found map[string]any, want a list`:                                 errorOf[any](doc, e("[1:]")),
		`$["a","b"]: found string, want a list, a map or a struct`:                 errorOf[any]("s", e("['a','b'].c")),
		`$..rank: no match`: errorOf[any](doc, e("..rank")),
		`$.a: found null, want a struct, or a map with string keys`:                             errorOf[any](nil, "a"),
		`$.URL: found nil *url.URL, want string`:                                                errorOf[string](&http.Request{}, "URL"),
		`$.Deep: found a nil embedded field on the way through safe_test.entity`:                errorOf[any](entity{}, "Deep"),
		`$: found int, want uint8: the number does not fit`:                                     errorOf[uint8](300),
		`$: found float64, want int: not a whole number`:                                        errorOf[int](2.5),
		`$[1]: found key of type int, want string`:                                              errorOf[map[string]int](map[int]int{1: 1}),
		`$.timeout: no such key in map[string]int (did you mean "Timeout"?)`:                    errorOf[any](map[string]int{"Timeout": 1}, "timeout"),
		`$.timeout: no such key in map[any]any (did you mean "Timeout"?)`:                       errorOf[any](map[any]any{1: 1, "Timeout": 1}, "timeout"),
		`$.url: no such field in http.Request (did you mean "URL"?)`:                            errorOf[any](&http.Request{}, "url"),
		`$: found []byte, want map[string]any (if the bytes are a document, decode them first)`: errorOf[map[string]any]([]byte("{}")),
	} {
		assert.EqualError(t, err, "safe: "+want)
	}
	assert.ErrorContains(t, errorOf[any](doc, "corp.hand"), "use Query")
	assert.ErrorContains(t, errorOf[any]([]byte(game), "corp"), "decode them first")
	assert.EqualError(t, &safe.PathError{At: `$["a`}, `safe: $["a"`)
}

func TestPathAndAt(t *testing.T) {
	doc := map[string]any{"a.b": []any{map[string]any{"404": map[any]any{7: nil}}}}
	err := fails[any](t, safe.ErrNil, doc, []string{"a.b", "0", "404", "7", "x"}, "é", safe.MustParse("..['p',1:-1:2,:].*"))
	assert.Equal(t, `$["a.b"][0]["404"][7].x.é..["p",1:-1:2,:][*]`, err.Path)
	assert.Equal(t, `$["a.b"][0]["404"][7].x`, err.At)

	for _, key := range []string{"", "7", "a b", "*", `"'\/`, "\b\f\n\r\t\x00\x7f", "\u2028", "\U000e0001", "😀", "\ufffd"} {
		root := map[string]any{key: "found"}
		finds(t, "found", root, safe.MustParse(fails[int](t, safe.ErrType, root, key).At))
	}
	for _, step := range []any{math.MinInt, uint64(math.MaxUint64), "\xff", []string{"99999999999999999999999"}} {
		_, parseErr := safe.Parse(fails[any](t, safe.ErrNil, nil, step).Path)
		assert.NoError(t, parseErr)
	}
}

func TestLongKeysAreCutOnlyInTheMessage(t *testing.T) {
	for _, key := range []string{strings.Repeat("k", 5000), strings.Repeat("é\n", 1000)} {
		err := fails[any](t, safe.ErrNotFound, map[string]int{strings.ToUpper(key): 1}, key)
		assert.Less(t, len(err.message), 250)
		assert.Contains(t, err.message, "…")
		finds(t, 1, map[string]int{key: 1}, safe.MustParse(err.At))
	}
	err := fails[int](t, safe.ErrType, nest(900), strings.Split(strings.Repeat("0", 900), ""))
	assert.Less(t, len(err.message), 400)
}

func TestNoMessageHoldsAValue(t *testing.T) {
	const text, digits = "hunter2", "31337"
	values := []any{
		text, label(text), []byte(text), ptr(text), json.Number(text), json.Number(digits + ".5"), errors.New(text),
		31337, 31337.5, 31337e20, []any{text}, map[string]any{"k": text}, map[string]string{"k": text},
		struct{ K string }{text}, syncMap("k", text),
	}
	count := 0
	for _, read := range []func(any, ...any) error{
		errorOf[int8], errorOf[bool], errorOf[string], errorOf[time.Duration], errorOf[time.Time], errorOf[netip.Addr],
		errorOf[slog.Level], errorOf[safe.Expr], errorOf[[]time.Time], errorOf[map[string]time.Duration],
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
