// Package all is checked with -bounds=all.
package all

import (
	"os"
	"strings"
)

type queue struct{ items []int }

func load() ([]byte, error) { return nil, nil }

var days = []string{"Mon", "Tue"}

func unknown(list []int, s string, q *queue, rows [][]int, m map[string][]int) {
	_ = list[0]                 // want `^list\[0\] may panic: list may be empty; test len\(list\), or use safe.Get$`
	_ = list[2]                 // want `list may have 1 element`
	_ = s[1 : len(s)-1]         // want `s may be empty`
	_ = q.items[len(q.items)-1] // want `q.items may be empty`
	_ = m["a"][0]               // want `may panic`
	_ = os.Args[1]              // want `too few arguments`
	for _, row := range rows {
		_ = row[1:] // want `row may be empty`
	}
	if data, err := load(); err == nil {
		_ = data[:4] // want `data may be empty`
	}

	var found []int
	for _, row := range rows {
		if row != nil {
			found = append(found, 1)
		}
	}
	_ = found[0] // want `found may be empty`

	var some []int
	if s == "ab" {
		some = append(some, 1)
	}
	_ = some[0] // want `some may be empty`
}

func known(list []int, s string, array *[4]int, i int) {
	_, _, _ = list[:0], list[0:], list[i]
	_, _ = array[3], array[:][3]
	_ = days[1]
	_ = []int{1, 2}[1]
	_ = make([]int, 2)[1]
	_ = make([]int, 0, 2)[:2]
	_ = make([]int, i)[0]
	_ = append(list, 1)[0]
	_ = (s + "ab")[1]
	_ = strings.Split(s, ",")[0]
	if cap(list) > 4 {
		_ = list[:4]
	}

	stack := []int{1}
	for range i {
		stack = append(stack, stack[len(stack)-1])
	}
}

type client struct{}

func (client) fetch() (*queue, error) { return nil, nil }
func (q *queue) name() string         { return "" }

func results(c client) {
	q, err := c.fetch()
	if err != nil || q.name() == "" {
		return
	}
	_ = q.items[0] // want `q.items may be empty`
}
