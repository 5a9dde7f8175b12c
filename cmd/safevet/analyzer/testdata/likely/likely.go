// Package likely has the wording of each kind of report. It does not import safe.
package likely

import (
	"encoding/json"
	"net/http"
	"os"
	"regexp"
	"strings"
)

var version = strings.Split(os.Getenv("VERSION"), ".")[2] // want `panics if os.Getenv\("VERSION"\) has too few ".": `

func pieces(s string, re *regexp.Regexp) {
	kv := strings.Split(s, "=")
	_ = kv[1] // want `^kv\[1\] panics if s has no "=": kv may have 1 element; test len\(kv\), or use strings.Cut or safe.Get$`
	m := re.FindStringSubmatch(s)
	_ = m[1] // want `^m\[1\] panics if re does not match s: m may be empty; test len\(m\), or use safe.Get$`
}

func options(args []string) {
	for i := range args {
		_ = args[i+1] // want `^args\[i\+1\] panics at the end of args: i \+ 1 may be len\(args\); test len\(args\), or use safe.Get$`
	}
}

func offset(s string) string {
	i := strings.Index(s, ":")
	return s[:i] // want `^s\[:i\] panics if s has no ":": i may be -1; test for -1, or use strings.Cut or safe.ByteRange$`
}

func header(r *http.Request) string {
	auth := r.Header.Get("Authorization")
	return auth[7:] // want `^auth\[7:\] panics if the header "Authorization" is absent or too short: auth may be empty; test len\(auth\), or use safe.ByteRange$`
}

func decoded(body []byte) int {
	var reply struct{ Items []int }
	_ = json.Unmarshal(body, &reply)
	return reply.Items[len(reply.Items)-1] // want `^reply.Items\[len\(reply.Items\)-1\] panics if the input of Unmarshal lacks it: reply.Items may be empty; test len\(reply.Items\), or use safe.At$`
}

func weak[S ~[]E, E any](list S) {
	if len(list) > 0 {
		_ = list[1] // want `^list\[1\] may panic, as the test before it is too weak: list may have 1 element; `
		_ = list[2]
	}
}

func late(b []byte) bool {
	header := b[:2] // want `^b\[:2\] may panic, as the test of the length comes after it: b may be empty; test len\(b\), or use safe.GetRange$`
	return len(b) < 4 || header == nil
}

// The caller may have promised these lengths.
func promised(list []int, s string) {
	_, _ = list[0], s[len(s)-1]
	if len(list) == 1 || len(s) > 1 {
		return
	}
}

func recovers(s string) string {
	defer func() { _ = recover() }()
	return strings.Split(s, "=")[1]
}

func onlyAClosureRecovers(s string) string {
	go func() {
		defer func() { _ = recover() }()
		_ = os.Args[1]
	}()
	return strings.Split(s, "=")[1] // want `panics if`
}

func framework(c context) {
	_ = c.GetHeader("Authorization")[7:] // want `panics if the value "Authorization" is absent or too short`
}

type context struct{}

func (context) GetHeader(string) string { return "" }
