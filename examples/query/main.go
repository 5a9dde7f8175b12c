// Query prints each match of an expression in the JSON on standard input, as one
// line of JSON. The input may be several records, as in JSON Lines.
//
//	go list -json | go run ./examples/query 'Imports[-1]'
package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/safe/safe"
	"github.com/safe/safe/examples/internal/textfile"
)

func main() {
	out := bufio.NewWriter(os.Stdout)
	if err := errors.Join(run(os.Args[1:], os.Stdin, out), out.Flush()); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(args []string, in io.Reader, out io.Writer) error {
	if len(args) != 1 {
		return errors.New("usage: query expression < file.json")
	}
	expr, err := safe.Parse(args[0])
	if err != nil {
		return err
	}
	text, err := readUTF8(in)
	if err != nil {
		return err
	}

	// A record that fails does not keep the others from being printed.
	var failures []error
	decoder, encoder := json.NewDecoder(bytes.NewReader(text)), json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	for n := 1; ; n++ {
		var record json.RawMessage
		if err := decoder.Decode(&record); errors.Is(err, io.EOF) {
			return errors.Join(failures...)
		} else if err != nil {
			return errors.Join(append(failures, fmt.Errorf("record %d is not JSON: %w", n, err))...)
		}
		matches, err := safe.Collect[json.RawMessage](record, expr)
		if err != nil {
			failures = append(failures, fmt.Errorf("record %d: %w", n, err))
		}
		for _, match := range matches {
			if err := encoder.Encode(match); err != nil {
				return err
			}
		}
	}
}

func readUTF8(in io.Reader) ([]byte, error) {
	text, err := io.ReadAll(in)
	if err == nil {
		text, err = textfile.UTF8(text)
	}
	if err == nil && len(bytes.TrimSpace(text)) == 0 {
		err = errors.New("the input is empty")
	}
	return text, err
}
