// Scrub masks, sets and deletes paths in each line of the JSON Lines on standard input, and
// keeps every other byte. It reports a bad record by its line, leaves it out, and goes on.
//
//	go run ./examples/scrub --delete ..password --mask user.email --set env=prod < log.jsonl
//
// Names are case-sensitive, and a path does not go into JSON that is inside a string.
package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/safe/safe"
)

// A change takes a json.RawMessage, since in a plain []byte a user's path such as [0] would mean a byte.
type change func(record *json.RawMessage) error

func main() {
	var changes []change
	flag.Func("delete", "a `path` to delete; may be repeated", func(path string) error {
		expr, err := safe.Parse(path)
		changes = append(changes, func(record *json.RawMessage) error { return safe.Edit(record, expr).Delete() })
		return err
	})
	flag.Func("mask", "a `path` whose value becomes ***, in the records that have one; may be repeated", func(path string) error {
		expr, err := safe.Parse(path)
		changes = append(changes, func(record *json.RawMessage) error { return mask(record, expr) })
		return err
	})
	flag.Func("set", "a `path=value` to set, as text unless it replaces a number or a bool; may be repeated", func(arg string) error {
		path, value, ok := cutAssignment(arg)
		if !ok {
			return errors.New("want path=value")
		}
		expr, err := safe.Parse(path)
		changes = append(changes, func(record *json.RawMessage) error { return safe.Edit(record, expr).Set(safe.Lax(value)) })
		return err
	})
	flag.Parse()

	out := bufio.NewWriter(os.Stdout)
	ok := scrub(bufio.NewReader(os.Stdin), out, changes)
	if err := out.Flush(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		ok = false
	}
	if !ok {
		os.Exit(1)
	}
}

// mask hides each value at path, whatever its type. Unlike Set, Update adds none that is absent.
func mask(record *json.RawMessage, path *safe.Expr) error {
	err := safe.Update(record, func(any) (any, error) { return "***", nil }, path)
	if errors.Is(err, safe.ErrNotFound) || errors.Is(err, safe.ErrNil) {
		return nil
	}
	return err
}

// cutAssignment splits arg at the first "=" outside brackets, since a filter may hold "==".
func cutAssignment(arg string) (path, value string, ok bool) {
	for i, c := range arg {
		if c == '=' && strings.Count(arg[:i], "[") == strings.Count(arg[:i], "]") {
			return arg[:i], arg[i+1:], true
		}
	}
	return "", "", false
}

func scrub(in *bufio.Reader, out *bufio.Writer, changes []change) (ok bool) {
	ok = true
	for n := 1; ; n++ {
		line, readErr := in.ReadBytes('\n')
		if record, err := apply(line, changes); err != nil {
			fmt.Fprintf(os.Stderr, "line %d: %v\n", n, err)
			ok = false
		} else if _, err := out.Write(record); err != nil {
			return false // Flush reports it.
		}
		if errors.Is(readErr, io.EOF) {
			return ok
		} else if readErr != nil {
			fmt.Fprintln(os.Stderr, readErr)
			return false
		}
	}
}

// apply returns a line after the changes. The white space around a record stays too.
func apply(record json.RawMessage, changes []change) (json.RawMessage, error) {
	if len(bytes.TrimSpace(bytes.TrimPrefix(record, []byte("\ufeff")))) == 0 {
		return record, nil
	}
	for _, change := range changes {
		if err := change(&record); err != nil {
			return nil, err
		}
	}
	return record, nil
}
