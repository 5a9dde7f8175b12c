package safe_test

import (
	"fmt"
	"go/types"
	"image"
	"os"
	"reflect"
	"slices"
	"strings"

	"github.com/safe/safe"
)

func ExampleGet() {
	days := []string{"Mon", "Tue", "Wed"}
	for _, i := range []int{1, 3, -1} {
		day, ok := safe.Get(days, i)
		fmt.Printf("%d: %q %t\n", i, day, ok)
	}
	// Output:
	// 1: "Tue" true
	// 3: "" false
	// -1: "" false
}

func ExampleGetOr() {
	fmt.Println(safe.GetOr(strings.Split("golang:1.26", ":"), 1, "latest"))
	fmt.Println(safe.GetOr(strings.Split("golang", ":"), 1, "latest"))
	// Output:
	// 1.26
	// latest
}

func ExampleGetOrElse() {
	args := []string{"build"}
	ask := func() string {
		fmt.Println("asking for a target")
		return "all"
	}
	fmt.Println(safe.GetOrElse(args, 0, ask))
	fmt.Println(safe.GetOrElse(args, 1, ask))
	// Output:
	// build
	// asking for a target
	// all
}

func ExampleAt() {
	scores := []int{10, 20, 30}
	fmt.Println(safe.At(scores, -1))
	fmt.Println(safe.At(scores, -2))
	fmt.Println(safe.At(scores, -4))
	// Output:
	// 30 true
	// 20 true
	// 0 false
}

func ExampleAtOr() {
	fmt.Println(safe.AtOr(strings.Split("usr/local/bin", "/"), -2, "."))
	fmt.Println(safe.AtOr(strings.Split("bin", "/"), -2, "."))
	// Output:
	// local
	// .
}

func ExampleAtOrElse() {
	var history []string
	fmt.Println(safe.AtOrElse(history, -1, func() string { return "no commands yet" }))
	// Output: no commands yet
}

func ExampleFirst() {
	if verb, ok := safe.First(strings.Fields("  GET /index.html")); ok {
		fmt.Println(verb)
	}
	// Output: GET
}

func ExampleFirstOr() {
	var languages []string
	fmt.Println(safe.FirstOr(languages, "en"))
	// Output: en
}

func ExampleLast() {
	fmt.Println(safe.Last([]int{1, 2, 3}))
	fmt.Println(safe.Last([]int{}))
	// Output:
	// 3 true
	// 0 false
}

func ExampleLastOr() {
	fmt.Println(safe.LastOr([]int{5, 0}, -1))
	fmt.Println(safe.LastOr([]int{}, -1))
	// Output:
	// 0
	// -1
}

func ExamplePop() {
	stack := []string{"a", "b"}
	for {
		top, rest, ok := safe.Pop(stack)
		if !ok {
			break
		}
		fmt.Println(top, rest)
		stack = rest
	}
	// Output:
	// b [a]
	// a []
}

func ExampleGetRange() {
	packet := []byte{1, 0, 0, 7, 42}
	fmt.Println(safe.GetRange(packet, 0, 4))
	fmt.Println(safe.GetRange(packet, 4, 8))
	// Output:
	// [1 0 0 7] true
	// [] false
}

func ExampleByteRange() {
	for _, line := range []string{"größe=3", "no setting"} {
		name, ok := safe.ByteRange(line, 0, strings.Index(line, "="))
		fmt.Printf("%q %t\n", name, ok)
	}
	// Output:
	// "größe" true
	// "" false
}

func ExampleSlice() {
	s := []int{1, 2, 3, 4, 5}
	fmt.Println(safe.Slice(s, 1, -1))
	fmt.Println(safe.Slice(s, -2, len(s)))
	fmt.Println(safe.Slice(s, 3, 100))
	fmt.Println(safe.Slice(s, 10, 20))
	// Output:
	// [2 3 4]
	// [4 5]
	// [4 5]
	// []
}

func ExamplePosition() {
	s := []string{"a", "b", "c"}
	if i, ok := safe.Position(len(s), -1); ok {
		s[i] = "z"
	}
	fmt.Println(s)
	// Output: [a b z]
}

func ExampleMapGet() {
	stock := map[string]int{"pens": 0}
	fmt.Println(safe.MapGet(stock, "pens"))
	fmt.Println(safe.MapGet(stock, "ink"))
	// Output:
	// 0 true
	// 0 false
}

func ExampleMapGetOr() {
	features := map[string]bool{"color": false}
	fmt.Println(safe.MapGetOr(features, "color", true))
	fmt.Println(safe.MapGetOr(features, "sound", true))
	// Output:
	// false
	// true
}

func ExampleMapGetOrElse() {
	titles := map[int]string{1: "Introduction"}
	for _, n := range []int{1, 2} {
		fmt.Println(safe.MapGetOrElse(titles, n, func() string { return fmt.Sprint("Chapter ", n) }))
	}
	// Output:
	// Introduction
	// Chapter 2
}

func ExampleLookupOr() {
	fmt.Println(safe.LookupOr(os.LookupEnv, "EXAMPLE_LISTEN_ADDRESS", ":8080"))
	// Output: :8080
}

// The results of a function in go/types have the methods Len and At.
func ExampleListGet() {
	results := types.NewTuple(types.NewParam(0, nil, "n", types.Typ[types.Int]))
	if v, ok := safe.ListGet(results, 0); ok {
		fmt.Println(v.Name())
	}
	_, ok := safe.ListGet(results, 1)
	fmt.Println(ok)
	// Output:
	// n
	// false
}

func ExampleListGetOr() {
	squares := safe.ListOf(4, func(i int) int { return i * i })
	fmt.Println(safe.ListGetOr(squares, 3, -1))
	fmt.Println(safe.ListGetOr(squares, 4, -1))
	// Output:
	// 9
	// -1
}

func ExampleListAt() {
	results := types.NewTuple(
		types.NewParam(0, nil, "n", types.Typ[types.Int]),
		types.NewParam(0, nil, "ok", types.Typ[types.Bool]),
	)
	if last, ok := safe.ListAt(results, -1); ok {
		fmt.Println(last.Type())
	}
	// Output: bool
}

func ExampleListAtOr() {
	squares := safe.ListOf(4, func(i int) int { return i * i })
	fmt.Println(safe.ListAtOr(squares, -2, -1))
	fmt.Println(safe.ListAtOr(squares, -5, -1))
	// Output:
	// 4
	// -1
}

func ExampleListOf() {
	t := reflect.TypeFor[image.Point]()
	fields := safe.ListOf(t.NumField(), t.Field)
	if last, ok := safe.ListAt(fields, -1); ok {
		fmt.Println(last.Name)
	}
	// Output: Y
}

func ExampleRuneAt() {
	if r, ok := safe.RuneAt("café", -1); ok {
		fmt.Printf("%c\n", r)
	}
	// Output: é
}

func ExampleRuneAtOr() {
	fmt.Printf("%c%c\n", safe.RuneAtOr("Émile", 0, '?'), safe.RuneAtOr("", 0, '?'))
	// Output: É?
}

func ExampleSubstring() {
	fmt.Println(safe.Substring("«quoted»", 1, -1))
	fmt.Println(safe.Substring("naïve", 0, 3))
	fmt.Println(safe.Substring("short", 0, 80))
	// Output:
	// quoted
	// naï
	// short
}

func ExampleSeqAt() {
	words := slices.Values([]string{"one", "two", "three"})
	fmt.Println(safe.SeqAt(words, 1))
	fmt.Println(safe.SeqAt(words, -1))
	// Output:
	// two true
	// three true
}

func ExampleSeqAtOr() {
	fmt.Println(safe.SeqAtOr(slices.Values([]string{}), 0, "empty"))
	// Output: empty
}

func ExampleOrZero() {
	type Address struct{ City string }
	type User struct{ Address *Address }

	for _, user := range []*User{nil, {}, {Address: &Address{City: "Oslo"}}} {
		fmt.Printf("%q\n", safe.OrZero(safe.OrZero(user).Address).City)
	}
	// Output:
	// ""
	// ""
	// "Oslo"
}

func ExampleDeref() {
	var unset *int
	three := 3
	fmt.Println(safe.Deref(&three))
	fmt.Println(safe.Deref(unset))
	// Output:
	// 3 true
	// 0 false
}

func ExampleDerefOr() {
	options := struct{ Retries, Workers *int }{Retries: new(int)}
	fmt.Println(safe.DerefOr(options.Retries, 3), safe.DerefOr(options.Workers, 4))
	// Output: 0 4
}
