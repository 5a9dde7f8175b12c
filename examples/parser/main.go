// Parser checks the brackets in a line of code. It looks one byte ahead and one
// behind, and keeps a stack, with no test of a length anywhere.
package main

import (
	"fmt"

	"github.com/safe/safe"
)

var closers = map[byte]byte{'(': ')', '[': ']', '{': '}'}

func check(line []byte) error {
	var stack []byte
	for i, c := range line {
		if c == '/' && safe.GetOr(line, i+1, 0) == '/' {
			break // The rest is a comment.
		}
		if safe.GetOr(line, i-1, 0) == '\\' {
			continue // Get does not wrap around when i is 0.
		}
		switch c {
		case '(', '[', '{':
			stack = append(stack, closers[c])
		case ')', ']', '}':
			want, rest, ok := safe.Pop(stack)
			if !ok || c != want {
				return fmt.Errorf("unexpected %c in column %d", c, i+1)
			}
			stack = rest
		}
	}
	if want, ok := safe.Last(stack); ok {
		return fmt.Errorf("missing %c", want)
	}
	return nil
}

func main() {
	for _, line := range []string{`f(a[1]) // :)`, `(a \) b) \`, `f(a[1)`, `)`, `{a /`} {
		if err := check([]byte(line)); err != nil {
			fmt.Printf("%-14s %v\n", line, err)
		} else {
			fmt.Printf("%-14s ok\n", line)
		}
	}
}
