package safe_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/safe/safe"
)

func ExampleUpdate() {
	body := []byte(`{"users": [{"name": "ann", "password": "x"}, {"name": "bob"}]}`)
	mask := func(string) (string, error) { return "***", nil }
	err := safe.Update(&body, mask, safe.MustParse("users[*].password"))
	fmt.Println(string(body), err)
	// Output: {"users": [{"name": "ann", "password": "***"}, {"name": "bob"}]} <nil>
}

// A result is stored in the form of the old value.
func ExampleUpdate_form() {
	doc := map[string]any{"replicas": 2.0, "timeout": "45s"}
	err := safe.Update(doc, func(n int) (int, error) { return n + 1, nil }, "replicas")
	fmt.Printf("%T %[1]v %v\n", doc["replicas"], err)
	err = safe.Update(doc, func(d time.Duration) (time.Duration, error) { return 2 * d, nil }, "timeout")
	fmt.Printf("%T %[1]v %v\n", doc["timeout"], err)
	// Output:
	// float64 3 <nil>
	// string 1m30s <nil>
}

// A path that names its values must find a T in each. One that comes to every value passes over the others.
func ExampleUpdate_otherTypes() {
	doc := map[string]any{"id": " a ", "owner": map[string]any{"id": 7}}
	trim := func(s string) (string, error) { return strings.TrimSpace(s), nil }
	fmt.Println(safe.Update(doc, trim, safe.MustParse("..id")))
	fmt.Println(safe.Update(doc, trim, safe.MustParse("..*")), doc)
	// Output:
	// safe: $.owner.id: found int, want string
	// <nil> map[id:a owner:map[id:7]]
}

// A member that the function has not changed stays as it is written.
func ExampleUpdate_members() {
	order := json.RawMessage(`{"id": 123456789012345678901234567890, "price": 1.50, "paid": false}`)
	err := safe.Update(&order, func(old map[string]any) (map[string]any, error) {
		paid := maps.Clone(old)
		paid["paid"] = true
		return paid, nil
	})
	fmt.Println(string(order), err)
	// Output: {"id": 123456789012345678901234567890, "price": 1.50, "paid": true} <nil>
}

// A search does not look into bytes below the root. To reach the JSON there, edit them as a root.
func ExampleUpdate_nestedBytes() {
	event := map[string]any{"payload": []byte(`{"user": "ada", "password": "x"}`)}
	err := safe.Update(event, func(payload []byte) ([]byte, error) {
		err := safe.Edit(&payload, safe.MustParse("..password")).Delete()
		return payload, err
	}, "payload")
	fmt.Printf("%s %v\n", event["payload"], err)
	// Output: {"user": "ada"} <nil>
}

func ExampleUpdateMatches() {
	body := json.RawMessage(`{"api_token": "x", "hosts": [{"name": "a", "ssh_token": "y"}]}`)
	mask := func(where []any, text string) (string, error) {
		key, _ := safe.LastOr(where, nil).(string)
		if strings.HasSuffix(key, "_token") {
			return "***", nil
		}
		return text, nil
	}
	err := safe.UpdateMatches(&body, mask, safe.MustParse("..*"))
	fmt.Println(string(body), err)
	// Output: {"api_token": "***", "hosts": [{"name": "a", "ssh_token": "***"}]} <nil>
}

// This would not find a token in a nested []byte, in a yaml.Node, or in JSON inside a string.
// For the first, see the example NestedBytes of Update.
func ExampleDeleteFunc() {
	body := json.RawMessage(`{"api_token": "x", "hosts": [{"name": "a", "ssh_token": "y"}]}`)
	isToken := func(where []any, _ any) bool {
		key, _ := safe.LastOr(where, nil).(string)
		return strings.HasSuffix(key, "_token")
	}
	err := safe.DeleteFunc(&body, isToken, safe.MustParse("..*"))
	fmt.Println(string(body), err)
	// Output: {"hosts": [{"name": "a"}]} <nil>
}

func ExampleDeleteFunc_elements() {
	doc := map[string]any{"ports": []any{22, 23, 443, 8080}}
	isClosed := func(_ []any, port int) bool { return !slices.Contains([]int{443, 8080}, port) }
	err := safe.DeleteFunc(doc, isClosed, safe.MustParse("ports[*]"))
	fmt.Println(doc, err)
	// Output: map[ports:[443 8080]] <nil>
}
