package safe_test

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/safe/safe"
)

func ExampleEdit() {
	text := []byte(`{"spec": {"replicas": 1.0}, "items": [{"sold": true}, {"id": 9007199254740995}]}`)
	err := errors.Join(
		safe.Edit(&text, "spec", "replicas").Set(3),
		safe.Edit(&text, "spec", "args").Append("--verbose"),
		safe.Edit(&text, safe.MustParse("items[?@.sold == true]")).Delete(),
	)
	fmt.Println(string(text), err)
	// Output: {"spec": {"replicas": 3, "args": ["--verbose"]}, "items": [{"id": 9007199254740995}]} <nil>
}

// An edit that is probably a slip is refused, so that it does not leave a secret in place.
func ExampleEdit_slips() {
	body := []byte(`{"users": [{"name": "ann", "password": "x"}]}`)
	fmt.Println(safe.Edit(&body, "..password").Delete())
	fmt.Println(safe.Edit(&body, safe.MustParse("..password")).Delete())
	fmt.Println(string(body))
	// Output:
	// safe: $["..password"]: no such key, but the step has a match as a path; for that, use MustParse, and for a key, []any{key}
	// <nil>
	// {"users": [{"name": "ann"}]}
}

func ExampleEditor_Set() {
	type Server struct{ Port uint16 }
	var config struct{ Server *Server }
	port := safe.Edit(&config, "Server", "Port")

	fmt.Println(port.Set(70000), config.Server)
	fmt.Println(port.Set(443), config.Server)
	fmt.Println(port.Set(safe.Lax("8080")), config.Server)
	// Output:
	// safe: $.Server.Port: found int, want uint16: the number does not fit <nil>
	// <nil> &{443}
	// <nil> &{8080}
}

func ExampleEditor_Append() {
	var doc any
	tags := safe.Edit(&doc, "labels", "tags")
	err := errors.Join(tags.Append("a"), tags.Append("b", "c"))
	fmt.Println(doc, err)
	// Output: map[labels:map[tags:[a b c]]] <nil>
}

func ExampleEditor_Insert() {
	text := []byte(`{"build": {"steps": ["make"]}, "lint": {}}`)
	err := safe.Edit(&text, safe.MustParse("*.steps[0]")).Insert("checkout")
	fmt.Println(string(text), err)
	fmt.Println(safe.Edit(&text, "build", "steps", 5).Insert("upload"))
	// Output:
	// {"build": {"steps": ["checkout", "make"]}, "lint": {"steps": ["checkout"]}} <nil>
	// safe: $.build.steps[5]: index out of range (length 2); a list is never padded
}

func ExampleEditor_Delete() {
	doc := map[string]any{"password": "x", "users": []any{map[string]any{"name": "ann", "password": "y"}}}
	fmt.Println(safe.Edit(doc, safe.MustParse("..password")).Delete(), doc)
	fmt.Println(safe.Edit(doc, "groups", 0).Delete())
	// Output:
	// <nil> map[users:[map[name:ann]]]
	// <nil>
}

func ExampleEditor_Delete_shared() {
	type user struct{ Name, Token string }
	ann := &user{"ann", "t0"}
	body := json.RawMessage(`{"Token":"t1","id":7}`)
	event := map[string]any{"actor": ann, "owner": ann, "request": body, "retry": body}

	err := safe.Edit(event, safe.MustParse("..Token")).Delete()
	fmt.Printf("%v %+v\n", err, *ann)
	fmt.Printf("%s %s\n", event["request"], event["retry"])
	fmt.Printf("%s\n", body) // The path does not lead to this variable.
	// Output:
	// <nil> {Name:ann Token:}
	// {"id":7} {"id":7}
	// {"Token":"t1","id":7}
}

func ExampleEditor_Merge() {
	body := []byte(`{"price": 1.50, "tags": ["a"], "log": {"level": "info", "file": "a.log"}}`)
	err := safe.Edit(&body).Merge([]byte(`{"tags": ["b"], "log": {"level": "warn", "file": null}}`))
	fmt.Println(string(body), err)
	// Output: {"price": 1.50, "tags": ["b"], "log": {"level": "warn"}} <nil>
}

// A patch from outside changes all that it names, or nothing.
func ExampleEditor_Merge_struct() {
	user := struct {
		Name  string `json:"name"`
		Age   uint8  `json:"age"`
		Admin bool   `json:"-"`
	}{Name: "Ada", Age: 36}
	fmt.Println(safe.Edit(&user).Merge([]byte(`{"age": 37}`)), user)
	fmt.Println(safe.Edit(&user).Merge([]byte(`{"name": "Eve", "age": 300}`)), user)
	fmt.Println(errors.Is(safe.Edit(&user).Merge([]byte(`{"Admin": true}`)), safe.ErrType))
	// Output:
	// <nil> {Ada 37 false}
	// safe: $.age: found JSON number, want uint8: the number does not fit {Ada 37 false}
	// true
}

func ExampleEditor_Rename() {
	body := []byte(`{"users": [{"mail": "a@example.com", "id": 1}, {"id": 2}, {"mail": null}]}`)
	fmt.Println(safe.Edit(&body, safe.MustParse("users[*].mail")).Rename("email"), string(body))
	fmt.Println(safe.Edit(&body, "users", 0, "email").Rename("id"))
	// Output:
	// <nil> {"users": [{"email": "a@example.com", "id": 1}, {"id": 2}, {"email": null}]}
	// safe: $.users[0].email: the new name is taken in JSON object; delete that key first
}
