// Env reads settings from a file, and lets environment variables override them:
//
//	APP_DB_PORT=6543 APP_DEBUG=yes go run ./examples/env [settings.json]
package main

import (
	_ "embed"
	"errors"
	"fmt"
	"log"
	"os"
	"strings"
	"time"

	"github.com/safe/safe"
	"github.com/safe/safe/examples/internal/textfile"
)

//go:embed settings.json
var settingsFile []byte

func main() {
	log.SetFlags(0)
	if name, ok := safe.Get(os.Args, 1); ok {
		text, err := os.ReadFile(name)
		if err == nil {
			settingsFile, err = textfile.UTF8(text)
		}
		if err != nil {
			log.Fatal(err)
		}
	}
	parsed, err := safe.ParseJSON(settingsFile)
	if err != nil {
		log.Fatal(err)
	}
	variables := map[string]string{}
	for _, entry := range os.Environ() {
		name, value, _ := strings.Cut(entry, "=")
		variables[name] = value
	}

	// A variable is always text, and a hand-typed file may quote a number.
	file, env := safe.Lax(parsed), safe.Lax(variables)
	host, port, timeout, debug := "localhost", uint16(5432), 30*time.Second, false
	if err := errors.Join(
		safe.Into(&host, file, "db", "host"), safe.Into(&host, env, "APP_DB_HOST"),
		safe.Into(&port, file, "db", "port"), safe.Into(&port, env, "APP_DB_PORT"),
		safe.Into(&timeout, file, "timeout"), safe.Into(&timeout, env, "APP_TIMEOUT"),
		safe.Into(&debug, file, "debug"), safe.Into(&debug, env, "APP_DEBUG"),
	); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("database %s:%d, timeout %v, debug %t\n", host, port, timeout, debug)
}
