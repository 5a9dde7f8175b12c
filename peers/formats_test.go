package peers

import (
	"encoding/json"
	"log/slog"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/BurntSushi/toml"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	yaml2 "go.yaml.in/yaml/v2"
	yaml3 "go.yaml.in/yaml/v3"

	"github.com/safe/safe"
)

func finds[T any](t *testing.T, want T, root any, steps ...any) {
	t.Helper()
	v, err := safe.Require[T](root, steps...)
	assert.NoError(t, err)
	assert.Equal(t, want, v)
}

func fails[T any](t *testing.T, sentinel error, root any, steps ...any) {
	t.Helper()
	_, err := safe.Require[T](root, steps...)
	assert.ErrorIs(t, err, sentinel)
}

func decoded(t testing.TB, unmarshal func([]byte, any) error, text string) (v any) {
	t.Helper()
	require.NoError(t, unmarshal([]byte(text), &v))
	return v
}

func useNumber(data []byte, v any) error {
	d := json.NewDecoder(strings.NewReader(string(data)))
	d.UseNumber()
	return d.Decode(v)
}

const (
	configJSON = `{
		"debug": false, "ratio": 0.25, "timeout": "1m30s", "level": "warn", "since": "2026-01-02T03:04:05Z",
		"labels": {"app.example/tier": "web"},
		"servers": [{"ip": "192.0.2.1", "ports": [80, 443]}, {"ip": "192.0.2.2", "ports": [8080]}]}`
	configYAML = `
debug: false
ratio: 0.25
timeout: 1m30s
level: warn
since: 2026-01-02T03:04:05Z
labels: {app.example/tier: web}
servers:
  - {ip: 192.0.2.1, ports: [80, 443]}
  - {ip: 192.0.2.2, ports: [8080]}`
	configTOML = `
debug = false
ratio = 0.25
timeout = "1m30s"
level = "warn"
since = 2026-01-02T03:04:05Z
labels = {"app.example/tier" = "web"}
[[servers]]
ip = "192.0.2.1"
ports = [80, 443]
[[servers]]
ip = "192.0.2.2"
ports = [8080]`
)

func TestOneConfigurationInEveryFormat(t *testing.T) {
	type server struct {
		Address netip.Addr `toml:"ip"`
		Ports   []uint16   `yaml:"ports"`
	}
	since := time.Date(2026, 1, 2, 3, 4, 5, 0, time.UTC)
	configs := map[string]any{
		"JSON":      decoded(t, json.Unmarshal, configJSON),
		"UseNumber": decoded(t, useNumber, configJSON),
		"YAML v3":   decoded(t, yaml3.Unmarshal, configYAML),
		"YAML v2":   decoded(t, yaml2.Unmarshal, configYAML),
		"TOML":      decoded(t, toml.Unmarshal, configTOML),
		"struct": struct {
			Debug   *bool             `json:"debug"`
			Ratio   float32           `json:"ratio"`
			Timeout time.Duration     `json:"timeout"`
			Level   slog.Level        `json:"level"`
			Since   time.Time         `json:"since"`
			Labels  map[string]string `json:"labels"`
			Servers []server          `json:"servers"`
		}{
			new(false), 0.25, 90 * time.Second, slog.LevelWarn, since, map[string]string{"app.example/tier": "web"},
			[]server{{netip.MustParseAddr("192.0.2.1"), []uint16{80, 443}}, {netip.MustParseAddr("192.0.2.2"), []uint16{8080}}},
		},
	}

	// The decoders really do differ in the ways that this test is about.
	assert.IsType(t, map[any]any{}, configs["YAML v2"])
	assert.IsType(t, []map[string]any{}, safe.QueryOr[any](configs["TOML"], "servers", nil))
	assert.IsType(t, int64(0), safe.QueryOr[any](configs["TOML"], "servers.0.ports.0", nil))
	assert.IsType(t, since, safe.QueryOr[any](configs["TOML"], "since", nil))

	for name, config := range configs {
		t.Run(name, func(t *testing.T) {
			finds(t, false, config, "debug")
			finds(t, 0.25, config, "ratio")
			finds(t, 90*time.Second, config, "timeout")
			finds(t, slog.LevelWarn, config, "level")
			finds(t, since, config, "since")
			finds(t, map[string]string{"app.example/tier": "web"}, config, "labels")
			finds(t, "web", config, "labels", "app.example/tier")
			finds(t, netip.MustParseAddr("192.0.2.2"), config, "servers", -1, "ip")
			finds(t, []int{80, 443}, config, "servers", 0, "ports")
			fails[uint8](t, safe.ErrRange, config, "servers", 0, "ports", 1)
			fails[int](t, safe.ErrRange, config, "ratio")
			fails[string](t, safe.ErrType, config, "ratio")
			fails[any](t, safe.ErrNotFound, config, "servers", 2)

			ports, err := safe.Collect[int](config, safe.MustParse("servers[*].ports[*]"))
			assert.NoError(t, err)
			assert.Equal(t, []int{80, 443, 8080}, ports)
		})
	}
}

func TestYAMLKeys(t *testing.T) {
	for _, unmarshal := range []func([]byte, any) error{yaml2.Unmarshal, yaml3.Unmarshal} {
		doc := decoded(t, unmarshal, "{443: tls, true: b, 18446744073709551615: big, nothing: ~}")
		for _, step := range []any{443, int64(443), []string{"443"}, safe.MustParse("/443")} {
			finds(t, "tls", doc, step)
		}
		finds(t, "b", doc, true)
		finds(t, "big", doc, safe.MustParse("18446744073709551615"))
		fails[string](t, safe.ErrNotFound, doc, "443")
		fails[string](t, safe.ErrNil, doc, "nothing")
	}
}

func TestExprInConfigurationFiles(t *testing.T) {
	type config struct{ Path safe.Expr }
	stored := config{*safe.MustParse(`labels["a.b"]`)}
	for _, format := range []struct {
		marshal   func(any) ([]byte, error)
		unmarshal func([]byte, any) error
	}{{yaml2.Marshal, yaml2.Unmarshal}, {yaml3.Marshal, yaml3.Unmarshal}, {toml.Marshal, toml.Unmarshal}} {
		text, err := format.marshal(stored)
		require.NoError(t, err)
		var loaded config
		require.NoError(t, format.unmarshal(text, &loaded))
		assert.Equal(t, stored.Path.String(), loaded.Path.String())
	}
}
