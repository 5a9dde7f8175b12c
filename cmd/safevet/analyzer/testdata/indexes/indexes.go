package indexes

import (
	"bytes"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/safe/safe"
)

func searches(names []string, ages []int, l safe.List[int], s string, doc any) {
	safe.At(ages, slices.Index(names, s))                         // want `slices.Index returns -1 if it finds nothing, which safe.At counts from the end; use safe.Get$`
	safe.AtOr([]byte(s), (strings.LastIndex(s, "/")), ' ')        // want `use safe.GetOr$`
	safe.AtOrElse[[]int, int](ages, bytes.IndexByte(nil, 0), nil) // want `use safe.GetOrElse$`
	safe.ListAt(l, slices.IndexFunc(names, nil))                  // want `use safe.ListGet$`
	safe.RuneAt(s, strings.IndexRune(s, 'x'))                     // want `test for -1 first`
	safe.Substring(s, 0, strings.Index(s, ":"))                   // want `strings.Index counts bytes, and safe.Substring runes; use safe.ByteRange`
	safe.Has(doc, "ages", slices.Index(names, s))                 // want `test for -1 first`

	safe.Get(ages, slices.Index(names, s))
	safe.At(ages, strings.Index(s, ":")+1)
	safe.At(ages, strings.Count(s, ":"))
	safe.AtOr(ages, 0, slices.Index(names, s))
}

func variables(names []string, ages []int, s string, re *regexp.Regexp) {
	i := slices.Index(names, s)
	safe.At(ages, i)                         // want `slices.Index returns -1 if it finds nothing, which safe.At counts from the end; use safe.Get$`
	safe.Slice(ages, 0, i)                   // want `test for -1 first`
	safe.At(names, re.SubexpIndex("year"))   // want `regexp.SubexpIndex returns -1`
	safe.At(names, date.SubexpIndex("yaer")) // want `regexp.SubexpIndex returns -1`
	safe.At(names, date.SubexpIndex("year"))
	if i >= 0 {
		safe.At(ages, i)
		safe.Substring(s, 0, i)
	}
	i = 0
	safe.At(ages, i)

	if end := strings.LastIndex(s, "/"); end >= 0 {
		safe.Substring(s, end+1, len(s)) // want `strings.LastIndex counts bytes`
		safe.Slice([]byte(s), 0, end)
		safe.ByteRange(s, 0, end)
	}
}

var date = regexp.MustCompile(`(?P<year>[0-9]+)`)

func wraps(xs, ys []int, s string, n int) {
	const tail = 4
	safe.Slice(xs, len(xs)-4, len(xs)) // want `if len\(xs\) is less than 4, this is negative, and safe.Slice counts it from the end again; write -4`
	safe.Slice(xs, 0, len(xs)-tail)    // want `write -tail`
	safe.At(xs, len(xs)-2)             // want `write -2`
	safe.AtOr(xs, len(xs)-(1+2), 0)    // want `write -\(1 \+ 2\)`
	safe.Position(len(xs), len(xs)-2)  // want `write -2`

	safe.At(xs, len(xs)-1)
	safe.Slice(xs, len(xs)-2, len(xs))
	safe.Get(xs, len(xs)-2)
	safe.At(xs, len(ys)-2)
	safe.At(xs, len(xs)-n)
	if len(xs) >= 4 {
		safe.Slice(xs, len(xs)-4, len(xs))
	}
	if len(ys) > n {
		safe.At(ys, len(ys)-2)
	}
	three := []int{1, 2, 3}
	safe.At(three, len(three)-2)
}

func tested(s string, re *regexp.Regexp) {
	if re.MatchString(s) {
		_ = re.FindStringSubmatch(s)[1]
	}
}

func contains(s string) {
	if strings.Contains(s, "=") {
		_ = strings.Split(s, "=")[1]
		_ = strings.Split(s, "=")[2] // want `index 2 panics`
	}
}

func pair() (string, string) { return "", "" }

func calls(s, sep string, re *regexp.Regexp, i int, m func() map[int]int) {
	_ = strings.Split(s, sep)[1]              // want `index 1 panics if the result of Split is too short; use safe.Get or safe.GetOr`
	_ = strings.SplitN(s, "=", 2)[1]          // want `index 1 panics`
	_ = strings.Split(s, "")[0]               // want `index 0 panics`
	_ = strings.Split(pair())[2]              // want `index 2 panics`
	_ = (strings.Fields(s))[0]                // want `index 0 panics`
	_ = bytes.Fields([]byte(s))[0]            // want `index 0 panics`
	_ = filepath.SplitList(s)[0]              // want `index 0 panics`
	_ = re.FindStringSubmatch(s)[1]           // want `index 1 panics`
	_ = re.FindAllStringSubmatch(s, -1)[0][1] // want `index 0 panics`
	_ = re.Split(s, -1)[1]                    // want `index 1 panics`

	_ = strings.Split(s, ",")[0]
	_ = strings.Split(s, sep)[0]
	_ = strings.Split(s, sep)[i]
	_ = strings.Split("a,b", ",")[1]
	_ = re.Split(s, -1)[0]
	_ = re.SubexpNames()[0]
	_ = strings.ToUpper(s)[0]
	_ = slices.Repeat([]int{1}, 2)[1]
	_ = m()[1]
}
