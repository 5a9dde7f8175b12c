// Config loads settings. One that is absent gets its default, and one that is
// wrong is reported with its place.
package main

import (
	"errors"
	"fmt"
	"log/slog"
	"time"

	"github.com/safe/safe"
)

type settings struct {
	Host    string
	Port    uint16
	Timeout time.Duration
	Level   slog.Level
}

func load(text string) (settings, error) {
	s := settings{Port: 8080, Timeout: 30 * time.Second, Level: slog.LevelInfo}
	doc, err := safe.ParseJSON(text)
	if err != nil {
		return s, err
	}
	s.Host, err = safe.Require[string](doc, "server", "host")
	err = errors.Join(err,
		safe.Into(&s.Port, doc, "server", "port"),
		safe.Into(&s.Timeout, doc, "server", "timeout"),
		safe.Into(&s.Level, doc, "log", "level"),
	)
	return s, err
}

func main() {
	for _, text := range []string{
		`{"server": {"host": "a.example", "timeout": "1m30s"}}`,
		`{"server": {"Host": "a.example", "port": 70000, "timeout": 30}, "log": "debug"}`,
	} {
		if s, err := load(text); err != nil {
			fmt.Printf("invalid:\n%v\n", err)
		} else {
			fmt.Printf("loaded: %+v\n", s)
		}
	}
}
