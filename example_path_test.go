package safe_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"net/http"
	"net/url"
	"time"

	"github.com/safe/safe"
)

func Example() {
	var doc any
	if err := json.Unmarshal([]byte(`{"servers": [{"port": 443}, {"port": "http"}]}`), &doc); err != nil {
		log.Fatal(err)
	}
	fmt.Println(safe.PathOr(doc, 80, "servers", 0, "port"))
	fmt.Println(safe.Optional(doc, 80, "servers", 2, "port"))
	fmt.Println(safe.Optional(doc, 80, "servers", 1, "port"))
	// Output:
	// 443
	// 80 <nil>
	// 0 safe: $.servers[1].port: found string, want int
}

func ExamplePath() {
	var doc any
	if err := json.Unmarshal([]byte(`{"hand": [{"cost": 5}, {"cost": 1}]}`), &doc); err != nil {
		log.Fatal(err)
	}
	fmt.Println(safe.Path[int](doc, "hand", -1, "cost"))
	fmt.Println(safe.Path[int](doc, "hand", 7, "cost"))
	// Output:
	// 1 true
	// 0 false
}

// Any pointer on the way may be nil.
func ExamplePath_structs() {
	req := &http.Request{URL: &url.URL{Host: "example.com"}}
	fmt.Println(safe.Path[string](req, "URL", "Host"))
	_, ok := safe.Path[string](req, "TLS", "PeerCertificates", 0, "Subject", "CommonName")
	fmt.Println(ok)
	// Output:
	// example.com true
	// false
}

func ExamplePathOr() {
	cfg := map[string]any{"server": map[string]any{"timeout": "90s"}}
	fmt.Println(safe.PathOr(cfg, time.Minute, "server", "timeout"))
	fmt.Println(safe.PathOr(cfg, 8080, "server", "port"))
	// Output:
	// 1m30s
	// 8080
}

func ExamplePathOrElse() {
	user := map[string]any{"id": 42}
	fmt.Println(safe.PathOrElse(user, func() string { return fmt.Sprint("user-", user["id"]) }, "profile", "name"))
	// Output: user-42
}

func ExampleHas() {
	patch := map[string]any{"nickname": nil}
	fmt.Println(safe.Has(patch, "nickname"))
	fmt.Println(safe.Has(patch, "email"))
	// Output:
	// true
	// false
}

func ExamplePresent() {
	type Limits struct{ CPU int }
	var pod struct {
		Limits *Limits
		Args   []string
	}
	fmt.Println(safe.Has(pod, "Limits"), safe.Present(pod, "Limits"))
	fmt.Println(safe.Present(pod, "Args"))

	pod.Limits = &Limits{}
	fmt.Println(safe.Present(pod, "Limits", "CPU"))
	// Output:
	// true false
	// true
	// true
}

func ExampleRequire() {
	cfg := map[string]any{"Timeout": "5s", "workers": 300}
	_, err := safe.Require[time.Duration](cfg, "timeout")
	fmt.Println(err)
	_, err = safe.Require[uint8](cfg, "workers")
	fmt.Println(err)
	// Output:
	// safe: $.timeout: no such key in map[string]any (did you mean "Timeout"?); safe.Lax would read it
	// safe: $.workers: found int, want uint8: the number does not fit
}

func ExampleOptional() {
	cfg := map[string]any{"port": "abc"}
	fmt.Println(safe.Optional(cfg, 4, "workers"))
	fmt.Println(safe.Optional(cfg, 8080, "port"))
	// Output:
	// 4 <nil>
	// 0 safe: $.port: found string, want int
}

func ExamplePathError() {
	doc := map[string]any{"hand": []any{"a", "b"}}
	_, err := safe.Require[string](doc, "hand", 3, "title")
	var e *safe.PathError
	if errors.As(err, &e) {
		fmt.Println(e.Path)
		fmt.Println(e.At)
		fmt.Println(e.Err)
	}
	// Output:
	// $.hand[3].title
	// $.hand[3]
	// index out of range (length 2)
}

func ExamplePathError_Error() {
	_, err := safe.Require[int](map[string]string{"token": "s3cr3t"}, "token")
	fmt.Println(err.Error())
	// Output: safe: $.token: found string, want int
}

func ExamplePathError_Unwrap() {
	_, err := safe.Require[int](map[string]any{"port": nil}, "port")
	fmt.Println(errors.Is(err, safe.ErrNil), errors.Is(err, safe.ErrType))
	// Output: true false
}

func ExampleParse() {
	doc := map[string]any{"servers": []any{map[string]any{"host": "a.example"}}}
	for _, text := range []string{"servers.0.host", "$.servers[-1].host", "/servers/0/host", "servers[0"} {
		e, err := safe.Parse(text)
		if err != nil {
			fmt.Println(err)
			continue
		}
		fmt.Println(safe.Path[string](doc, e))
	}
	// Output:
	// a.example true
	// a.example true
	// a.example true
	// safe: expression "servers[0": byte offset 9: expected "," or "]"
}

func ExampleMustParse() {
	labels := safe.MustParse("metadata.labels")
	pod := map[string]any{"metadata": map[string]any{"labels": map[string]string{"k8s.io/name": "web"}}}
	fmt.Println(safe.Path[string](pod, labels, "k8s.io/name"))
	// Output: web true
}

func ExampleExpr_String() {
	fmt.Println(safe.MustParse("/items/0").String())
	// Output: /items/0
}

func ExampleExpr_MarshalText() {
	rule := struct{ Field *safe.Expr }{safe.MustParse("user.email")}
	text, err := json.Marshal(rule)
	fmt.Println(string(text), err)
	// Output: {"Field":"user.email"} <nil>
}

func ExampleExpr_UnmarshalText() {
	var rule struct{ Field safe.Expr }
	if err := json.Unmarshal([]byte(`{"Field": "tags[-1]"}`), &rule); err != nil {
		log.Fatal(err)
	}
	fmt.Println(safe.Path[string](map[string][]string{"tags": {"old", "new"}}, rule.Field))
	// Output: new true
}

func ExampleQuery() {
	doc := map[string]any{"x": map[string]any{"y": 2}, "x.y": 1}
	fmt.Println(safe.Query[int](doc, "x.y"))
	fmt.Println(safe.Query[int](doc, `["x.y"]`))
	// Output:
	// 2 true
	// 1 true
}

func ExampleQueryOr() {
	doc := map[string]any{"retries": []any{1, 5}}
	fmt.Println(safe.QueryOr(doc, "retries[-1]", 3))
	fmt.Println(safe.QueryOr(doc, "retries[2]", 3))
	// Output:
	// 5
	// 3
}

// A loop over All does the work of a JSONPath filter.
func ExampleAll() {
	shop := map[string]any{"books": []any{
		map[string]any{"title": "Dune", "price": 9},
		map[string]any{"title": "Emma", "price": 14},
	}}
	for book := range safe.All[any](shop, safe.MustParse("books[*]")) {
		if price, ok := safe.Path[int](book, "price"); ok && price < 10 {
			fmt.Println(safe.PathOr(book, "untitled", "title"))
		}
	}
	// Output: Dune
}

func ExampleCollect() {
	spec := map[string]any{"containers": []any{
		map[string]any{"image": "nginx", "port": 80},
		map[string]any{"image": "redis", "port": "default"},
	}}
	fmt.Println(safe.Collect[string](spec, safe.MustParse("containers[*].image")))
	fmt.Println(safe.Collect[int](spec, safe.MustParse("containers[*].port")))
	// Output:
	// [nginx redis] <nil>
	// [] safe: $.containers[1].port: found string, want int
}

func ExampleInto() {
	doc := map[string]any{"server": map[string]any{"timeout": "1m", "workers": "many"}}
	port, timeout, workers := 8080, 30*time.Second, 4
	err := errors.Join(
		safe.Into(&port, doc, "server", "port"),
		safe.Into(&timeout, doc, "server", "timeout"),
		safe.Into(&workers, doc, "server", "workers"),
	)
	fmt.Println(port, timeout, workers)
	fmt.Println(err)
	// Output:
	// 8080 1m0s 4
	// safe: $.server.workers: found string, want int
}

func ExampleMatches() {
	doc := map[string]any{"svc": map[string]any{
		"web": map[string]any{"port": 443},
		"db":  map[string]any{"port": 5432},
	}}
	for where, port := range safe.Matches[int](doc, safe.MustParse("svc.*.port")) {
		fmt.Println(safe.AtOr(where, -2, nil), port, where)
	}
	// Output:
	// db 5432 [svc db port]
	// web 443 [svc web port]
}

func ExampleLen() {
	doc := map[string]any{"tags": []any{"a", "b"}, "name": "web"}
	fmt.Println(safe.Len(doc, "tags"))
	fmt.Println(safe.Len(doc))
	fmt.Println(safe.Len(doc, "name"))
	// Output:
	// 2 true
	// 2 true
	// 0 false
}
