// Package language has rare forms that compile, on which the check must not panic.
package language

import (
	"bufio"
	"encoding/csv"
	"encoding/json"
	"flag"
	"iter"
	"net/http"
	"os"
	"regexp"
	"slices"
	"strings"
	"unsafe"
)

func two() (string, string)            { return "", "" }
func three() (string, string, int)     { return "", "", 0 }
func lists() ([]int, []int)            { return nil, nil }
func numbers() (int, int)              { return 0, 0 }
func decoding() ([]byte, *[]int)       { return nil, nil }
func listAndElement() ([]int, int)     { return nil, 0 }
func pair[A, B any](a A, b B) (A, B)   { return a, b }
func identity[T any](v T) T            { return v }
func variadic(s string, rest ...int)   {}
func nothing()                         {}
func pattern() (*regexp.Regexp, error) { return regexp.Compile("(") }

var first, second = two()
var _, _ = map[string]int{}["a"]
var table = [...]string{5: "a"}

type (
	alias     = []string
	embedding struct {
		*regexp.Regexp
		*csv.Reader
		*bufio.Scanner
		*flag.FlagSet
		*embedding2
	}
	embedding2   struct{ list []int }
	loop         []loop
	stack[T any] []T
	pointer      *pointer
	function     func() function
	splitter     interface{ Split(string, int) []string }
)

func (s *stack[T]) pop() T           { defer func() { *s = (*s)[:len(*s)-1] }(); return (*s)[len(*s)-1] }
func (stack[_]) unnamed(int, string) {}
func (embedding2) Unmarshal(...any)  {}

func external()

func spread() {
	_ = strings.Split(two())[1]
	_ = strings.SplitN(three())[1]
	_, _, _ = strings.Cut(two())
	_ = "abc"[:strings.Index(two())]
	_ = table[slices.Index(listAndElement())]
	_ = append(listAndElement())[3]
	_ = copy(lists())
	_ = min(numbers())
	_ = json.Unmarshal(decoding())
	variadic(pair("", 1))
	variadic("", []int{}...)
	_ = append([]byte(nil), "a"...)[1]
	_ = append([]int{})[0]
	var a, b any = two()
	_, _ = a, b
}

func methods(e embedding, re *regexp.Regexp, s splitter, h http.Header) {
	_ = (*regexp.Regexp).FindStringSubmatch(re, "")[1]
	_ = http.Header.Get(h, "")[1]
	_ = (re.FindStringSubmatch)("")[1]
	find := re.FindAllIndex
	_ = find(nil, 1)[0][1]
	_ = e.FindStringSubmatch("")[1] + e.Text()[1:] + e.Args()[0] + s.Split("", 1)[1]
	record, _ := e.Read()
	_, _ = record[1], e.list[0]
	e.Unmarshal()
	e.Unmarshal(&e)
	_ = json.Unmarshal(nil, new([]int))
	_ = json.Unmarshal(nil, &[]int{})
	_ = json.Unmarshal(nil, &e.list[0])
	_ = error(nil).Error()[0]
	_ = regexp.MustCompile("(").FindString("")[0]
	_ = os.Args[1:][0][1:]
}

func generic[S ~[]E, E comparable, T ~string | ~[]byte, M ~map[string]S, A ~[2]int | ~*[2]int, I ~int | ~uint8, F ~func() S, P ~*S](
	s S, t T, m M, a A, i I, f F, p P, sequence iter.Seq2[S, T],
) {
	_, _, _, _, _, _ = s[0], t[1:], m["a"][0], a[1], f()[0], (*p)[0]
	_, _ = s[i], s[i+1:i-1]
	_, ok := m["a"]
	_ = ok && s[0] == s[1] && s != nil && i < 3 && len(t) > int(i) && string(t) == "a"
	_ = identity[S](s)[0]
	_, _ = pair[S, T](s, t)
	_ = identity[int]
	_ = make(S, i)[0]
	_ = S{}[0]
	_ = T("a")[0]
	_ = I(len(s))
	for k, v := range sequence {
		_, _ = k[0], v[0]
		defer nothing()
	}
	for range m {
	}
	for s[0] = range map[E]int{} {
	}
}

func statements(c chan []int, x any, p pointer, f function, l loop, array *[3]int) (result []int) {
	v, ok := <-c
	select {
	case v, ok = <-c:
	case c <- v[1:]:
	case (v) = <-c:
	}
	switch x.(type) {
	}
	switch y := (x).(type) {
	case nil, int:
		_ = y
	case alias:
		_ = y[0]
	}
	switch x {
	case nil, 1, "a", ok:
	}
	switch ok {
	case len(v) > 0, true:
		fallthrough
	default:
	}
	switch nil == x {
	}
	for range 3 {
	}
	for i := range uint8(len(v)) {
		_ = v[i]
	}
	for i, n := range array {
		_ = array[i:n:3]
	}
	for v := range c {
		_ = v[0]
	}
	for range func(func() bool) {} {
	}
	_, _, _ = ***p, f()()(), l[0][0][len(l)-1]
	_ = v[1.0] + v[1<<30] + v['a'] + v[-len(v)] + int(uint64(1<<63)>>len(v))
	_ = unsafe.Slice(&v[0], unsafe.Sizeof(v))[1]
	_ = [2]int(v)[1]
	_ = []*embedding2{{list: v[1:]}}[0].list
	_ = map[[1]int]int{{1}: v[0]}
	_, _ = new(v[1]), complex(1, 2) == 3
	_ = nil != v && "" < string(rune(len(v))) && ok == !ok
	v[0] <<= 1
	v[1] &^= 2
	_ = func() []int {
		goto end
	end:
		return nil
	}()[0]
	(func() {})()
	go panic(v[0])
	defer recover()
_:
	for {
	inner:
		select {
		default:
			break inner
		}
		goto out
	}
out:
	result[0]++
	return
}
