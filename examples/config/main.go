// Config loads settings. One that is absent gets its default, and one that is
// wrong is reported with its place.
package main

import (
	"encoding/json"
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

func load(text string) (s settings, err error) {
	var doc any
	if err := json.Unmarshal([]byte(text), &doc); err != nil {
		return s, err
	}
	var errs [4]error
	s.Host, errs[0] = safe.Require[string](doc, "server", "host")
	s.Port, errs[1] = safe.Optional[uint16](doc, 8080, "server", "port")
	s.Timeout, errs[2] = safe.Optional(doc, 30*time.Second, "server", "timeout")
	s.Level, errs[3] = safe.Optional(doc, slog.LevelInfo, "log", "level")
	return s, errors.Join(errs[:]...)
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
