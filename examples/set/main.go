// Set builds a typed configuration in three layers, each over the one before: the defaults in
// a struct, then a JSON file, then flags. It prints the result:
//
//	go run ./examples/set --file examples/set/config.json --set server.port=9090 --set labels.tier=web
package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/safe/safe"
	"github.com/safe/safe/examples/internal/textfile"
)

type config struct {
	Server struct {
		Host string `json:"host"`
		Port uint16 `json:"port"`
		TLS  *struct {
			Hosts []string `json:"hosts"`
		} `json:"tls,omitempty"`
	} `json:"server"`
	Debug  bool              `json:"debug"`
	Labels map[string]string `json:"labels,omitempty"`
	Token  string            `json:"-"` // Neither the file nor a flag reaches it.
}

func main() {
	log.SetFlags(0)
	file := flag.String("file", "", "a JSON `file` with the settings that differ from the defaults")
	var assignments []string
	flag.Func("set", "a `path=value` to set after the file; may be repeated", func(arg string) error {
		assignments = append(assignments, arg)
		return nil
	})
	flag.Parse()

	var cfg config
	cfg.Server.Host = "localhost"
	cfg.Server.Port = 8080
	if *file != "" {
		if err := mergeFile(&cfg, *file); err != nil {
			log.Fatalf("%s: %v", *file, err)
		}
	}
	for _, assignment := range assignments {
		if err := assign(&cfg, assignment); err != nil {
			log.Fatalf("--set %s: %v", assignment, err)
		}
	}

	text, err := json.Marshal(cfg)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(text))
}

// mergeFile changes just the settings that the file names. A misspelt one is an error.
func mergeFile(cfg *config, name string) error {
	text, err := os.ReadFile(name)
	if err != nil {
		return err
	}
	text, err = textfile.UTF8(text)
	if err != nil {
		return err
	}
	// A hand-typed file may quote a number.
	return safe.Edit(cfg).Merge(safe.Lax(text))
}

func assign(cfg *config, assignment string) error {
	path, value, ok := strings.Cut(assignment, "=")
	if !ok {
		return errors.New("want path=value")
	}
	expr, err := safe.Parse(path)
	if err != nil {
		return err
	}
	// Lax converts the text to the type of the field.
	return safe.Edit(cfg, expr).Set(safe.Lax(value))
}
