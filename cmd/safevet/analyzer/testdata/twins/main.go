// This program runs twins on many inputs, and prints what each does. TestTwins makes them
// from the text files here, and adds them to it.
package main

import (
	"flag"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"regexp"
	"runtime"
	"strings"
)

// An input is what a twin is given: one text, in several forms.
type input struct {
	s    string
	b    []byte
	list []string // the letters of s
	r    *http.Request
	m    map[string]string
}

// twins holds each twin, in the order of the text files.
var twins []func(s string, b []byte, list []string, r *http.Request, m map[string]string)

var (
	setting  = regexp.MustCompile(`^(\w+)=(?P<value>\w*)$`)
	anything = regexp.MustCompile(`^(\s*)(.*)`)
)

type (
	reply struct {
		Items []item
		Inner *struct{ Names []string }
		ID    string
	}
	item struct{ Tags []string }

	holder struct {
		list []string
		next *holder
	}
)

func (h *holder) fill()           { h.list = []string{"a", "b", "c"} }
func (h *holder) items() []string { return h.list }
func (h *holder) isLong() bool    { return len(h.list) > 2 }

// holding returns a holder, of which the caller knows nothing.
func holding(list []string) *holder { return &holder{list, &holder{list: list}} }

func (r *reply) validate() error {
	if len(r.Items) == 0 {
		return os.ErrInvalid
	}
	return nil
}

// hasPair is a test that the checker does not understand.
func hasPair(s string) bool { return strings.Contains(s, "=") }

// stop and quit end a twin, and warn does not.
func stop()       { runtime.Goexit() }
func quit(string) { stop() }
func warn(string) {}

// throw ends a twin in a way that the checker cannot read.
func throw(message string) {
	for _, end := range []func(string){quit} {
		end(message)
	}
}

func mustHave(list []string, n int) {
	if len(list) < n {
		stop()
	}
}

func assert(ok bool) {
	if !ok {
		stop()
	}
}

func use(...any) {}

// texts returns each short text of a few bytes, and some longer ones.
func texts() []string {
	all := []string{""}
	for i := 0; len(all[i]) < 4; i++ {
		for _, b := range "a= \n\"," {
			all = append(all, all[i]+string(b))
		}
	}
	return append(all, "Bearer", "Bearer ", "Bearer x", "a=b=c=d", "a b c d e", "[", "[a]", "é", "-o", "a -o", "-o a", "a,b\nc,d", "a: b", "a:",
		"{}", "[]", `{"Items": []}`, `{"Items": [{}]}`, `{"Items": [{"Tags": ["a"]}], "Inner": {}, "ID": "a"}`, `{"a": []}`, `{"a": [1]}`)
}

func inputFor(s string) input {
	in := input{s: s, b: []byte(s)[:len(s):len(s)], list: strings.Split(s, ""), m: map[string]string{}}
	in.r = &http.Request{Header: http.Header{}, URL: &url.URL{}, Form: url.Values{}}
	if s != "" {
		in.m["key"] = s
		in.r.Header.Set("Key", s)
		in.r.Form.Set("key", s)
		in.r.URL.RawQuery = in.r.Form.Encode()
	}
	os.Args = append([]string{"program"}, strings.Fields(s)...)
	os.Args = os.Args[:len(os.Args):len(os.Args)]
	_ = flag.CommandLine.Parse(append([]string{"--"}, os.Args[1:]...))
	_ = os.Setenv("KEY", s)
	return in
}

// outcome runs twin i, and returns "panics" if an index or a range is out of bounds, and else "".
func outcome(i int, in input) string {
	result := make(chan string)
	go func() {
		defer func() {
			switch text := fmt.Sprint(recover()); {
			case strings.Contains(text, "out of range"):
				result <- "panics"
			case strings.Contains(text, "runtime error"):
				result <- text
			default:
				result <- ""
			}
		}()
		twins[i](in.s, in.b, in.list, in.r, in.m)
	}()
	return <-result
}

func main() {
	outcomes := make([]string, len(twins))
	for _, s := range texts() {
		in := inputFor(s)
		for i := range twins {
			if outcomes[i] == "" {
				outcomes[i] = outcome(i, in)
			}
		}
	}
	for _, outcome := range outcomes {
		fmt.Println(outcome)
	}
}
