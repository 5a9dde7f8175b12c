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
	safe.Substring(s, 0, strings.Index(s, ":"))                   // want `test for -1 first`
	safe.Has(doc, "ages", slices.Index(names, s))                 // want `test for -1 first`

	safe.Get(ages, slices.Index(names, s))
	safe.At(ages, strings.Index(s, ":")+1)
	safe.At(ages, strings.Count(s, ":"))
	safe.AtOr(ages, 0, slices.Index(names, s))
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
