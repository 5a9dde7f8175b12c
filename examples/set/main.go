// Set applies flags to a typed configuration, and prints the result:
//
//	go run ./examples/set --set server.port=9090 --set 'server.tls.hosts[0]=a.example' --set labels.tier=web
package main

import (
	"encoding/json"
	"errors"
	"flag"
	"log"
	"os"
	"strings"

	"github.com/safe/safe"
)

type config struct {
	Server struct {
		Port uint16 `json:"port"`
		TLS  *struct {
			Hosts []string `json:"hosts"`
		} `json:"tls,omitempty"`
	} `json:"server"`
	Debug  bool              `json:"debug"`
	Labels map[string]string `json:"labels,omitempty"`
	Token  string            `json:"-"` // No expression reaches it.
}

func main() {
	var cfg config
	cfg.Server.Port = 8080
	flag.Func("set", "a `path=value` to set; may be repeated", func(arg string) error {
		path, value, ok := strings.Cut(arg, "=")
		if !ok {
			return errors.New("want path=value")
		}
		expr, err := safe.Parse(path)
		if err != nil {
			return err
		}
		// Lax converts the text to the type of the field.
		return safe.Edit(&cfg, expr).Set(safe.Lax(value))
	})
	flag.Parse()
	if err := json.NewEncoder(os.Stdout).Encode(cfg); err != nil {
		log.Fatal(err)
	}
}
