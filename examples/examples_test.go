package examples_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// build builds every example, and returns a function that runs one.
func build(t *testing.T) func(name, stdin string, args ...string) (stdout, stderr string, status int) {
	if testing.Short() {
		t.Skip("runs the go command")
	}
	dir := t.TempDir()
	out, err := exec.Command("go", "build", "-o", dir, "./...").CombinedOutput()
	require.NoError(t, err, "%s", out)
	return func(name, stdin string, args ...string) (string, string, int) {
		if runtime.GOOS == "windows" {
			name += ".exe"
		}
		var stdout, stderr strings.Builder
		cmd := exec.Command(filepath.Join(dir, name), args...)
		cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(stdin), &stdout, &stderr
		err := cmd.Run()
		require.NotNil(t, cmd.ProcessState, "%v", err)
		return stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()
	}
}

func TestExamples(t *testing.T) {
	run := build(t)
	programs, err := filepath.Glob("*/main.go")
	require.NoError(t, err)
	require.NotEmpty(t, programs)
	for _, program := range programs {
		// Reading the source makes the test cache depend on it.
		_, err := os.ReadFile(program)
		require.NoError(t, err)
		if name := filepath.Dir(program); name != "query" {
			want, err := os.ReadFile(filepath.Join("testdata", name+".txt"))
			require.NoError(t, err)
			stdout, stderr, status := run(name, "")
			assert.Equal(t, []any{string(want), "", 0}, []any{stdout, stderr, status}, name)
		}
	}

	t.Setenv("APP_DB_PORT", "06543")
	t.Setenv("APP_DEBUG", "yes")
	stdout, _, _ := run("env", "")
	assert.Equal(t, "database db.example:6543, timeout 30s, debug true\n", stdout)

	settings := filepath.Join(t.TempDir(), "settings.json")
	for text, want := range map[string]string{"\ufeff{\"DB\": {\" host\": \"zoë\"}}\r\n": "zoë:6543", "\xff\xfe{\x00}\x00": "localhost", "{\"db\": {\"host\": \"zo\xeb\"}}": "code page"} {
		require.NoError(t, os.WriteFile(settings, []byte(text), 0o600))
		stdout, stderr, _ := run("env", "", settings)
		assert.Contains(t, stdout+stderr, want)
	}

	stdout, _, _ = run("args", "", "golang:1.26", "go", "vet", "./...")
	assert.Equal(t, "image:     golang\ntag:       1.26\nprogram:   go\narguments: [vet ./...]\n", stdout)

	stdout, _, _ = run("set", "", "--set", "server.port=9090", "--set", "server.tls.hosts[0]=a=b", "--set", "debug=yes", "--set", "labels.tier=007")
	assert.Equal(t, `{"server":{"host":"localhost","port":9090,"tls":{"hosts":["a=b"]}},"debug":true,"labels":{"tier":"007"}}`+"\n", stdout)
	for arg, want := range map[string]string{"server.port=70000": "does not fit", "server.prot=1": "no such field", "Token=x": "no such field", "debug": "want path=value"} {
		_, stderr, status := run("set", "", "--set", arg)
		assert.Contains(t, stderr, want)
		assert.Equal(t, 1, status)
	}
	stdout, _, _ = run("set", "", "--set", "server.port=1", "--set", "labels.tier=web", "--file", "set/config.json")
	assert.Equal(t, `{"server":{"host":"localhost","port":1,"tls":{"hosts":["a.example"]}},"debug":false,"labels":{"team":"core","tier":"web"}}`+"\n", stdout)
	for text, want := range map[string]string{``: `"port":8080`, `null`: `"port":8080`, `{"server": {"port": "1"}}`: `"port":1`, `{"Token": "x"}`: "no such field", `[]`: "as the patch"} {
		require.NoError(t, os.WriteFile(settings, []byte(text), 0o600))
		stdout, stderr, _ := run("set", "", "--file", settings)
		assert.Contains(t, stdout+stderr, want)
	}

	stdout, stderr, status := run("scrub", "\ufeff{\"n\": 1.0, \"a\": {\"password\": 1}}\r\n{\"password\": \n\n{\"l\":[{\"k\":1}]}", "--delete", "..password", "--set", "n=2")
	assert.Equal(t, []any{"\ufeff{\"n\": 2, \"a\": {}}\r\n\n{\"l\":[{\"k\":1}],\"n\":\"2\"}", 1}, []any{stdout, status})
	assert.Regexp(t, "^line 2: .*invalid JSON.*\n$", stderr)
	stdout, _, _ = run("scrub", `[{"k":1},{"k":2}]`, "--set", "[?@.k == 2].k=3")
	assert.Equal(t, `[{"k":1},{"k":3}]`, stdout)
	const absent = "{\"user\": {\"n\": 1.0}}\n{\"user\": null}\n{}\n"
	stdout, stderr, _ = run("scrub", `{"user": {"pin": 1234}, "l": [{"key": {"a": 1}}]}`+"\n"+absent, "--mask", "user.pin", "--mask", "..key")
	assert.Equal(t, []string{`{"user": {"pin": "***"}, "l": [{"key": "***"}]}` + "\n" + absent, ""}, []string{stdout, stderr})
	stdout, stderr, _ = run("scrub", `{"user": {"a": {"pin": 1}}}`, "--mask", "user.#.pin")
	assert.Empty(t, stdout)
	assert.Contains(t, stderr, "another tool")

	for _, c := range []struct{ expr, stdin, stdout, stderr string }{
		{"a[*]", `{"a": [9007199254740995, "<é>", null, {"b": 1.0}]}`, "9007199254740995\n\"<é>\"\nnull\n{\"b\":1.0}\n", ""},
		{"-1", "\ufeff[1, 2]\r\n[3]", "2\n3\n", ""},
		{"..x", `{}`, "", ""},
		{"a[3]", `{"a": []}`, "", "safe: $.a[3]: index out of range (length 0)"},
		{"a", "{\"a\": 1}\n{}\n{\"a\": 3}\n", "1\n3\n", "record 2: safe: $.a: no such key"},
		{"[?@.n > 1].n", `[{"n": 1}, {"n": 2}]`, "2\n", ""},
		{"a[", `{}`, "", "byte offset 2"},
		{"", "\xff\xfe\"\x00\xe9\x00\"\x00", "\"é\"\n", ""},
		{"", "\xff\xfe\x00\x00{\x00\x00\x00", "", "UTF-32"},
		{"", "\xfe\xff\x00{\x00}", "{}\n", ""},
		{"", "{\x00}\x00", "", "UTF-16"},
		{"", "\"caf\xe9\"", "", "not valid UTF-8"},
		{"", " \n", "", "empty"},
		{"", "[1] oops", "[1]\n", "not JSON"},
		{"", "[1", "", "not JSON"},
	} {
		stdout, stderr, status := run("query", c.stdin, c.expr)
		assert.Equal(t, c.stdout, stdout, "%q", c.stdin)
		assert.Contains(t, stderr, c.stderr, "%q", c.stdin)
		assert.Equal(t, min(len(c.stderr), 1), status, "%q", c.stdin)
	}
	_, stderr, status = run("query", "")
	assert.Contains(t, stderr, "usage")
	assert.Equal(t, 1, status)
}
