// This program writes values into an Unstructured, and prints whether DeepCopy then panics.
// TestCheckerKnowsUnstructured expects a report on just the lines where it does.
package main

import (
	"fmt"
	"runtime"
	"time"

	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"

	"github.com/safe/safe"
)

func main() {
	type object = unstructured.Unstructured
	try(func(u *object) error { return safe.Edit(&u.Object, "spec", "replicas").Set(3) })
	try(func(u *object) error { return safe.Edit(u, "Object", "ports").Append(int32(80)) })
	try(func(u *object) error { return safe.Edit(u.UnstructuredContent(), "n").Set(len(u.Object)) })
	try(func(u *object) error { return safe.Edit(u.Object, "wait").Set(time.Second) })
	try(func(u *object) error { return safe.Edit(u.Object, "args").Set([]string{"-v"}) })
	try(func(u *object) error { return safe.Edit(u.Object, "labels").Set(map[string]string{"app": "web"}) })
	try(func(u *object) error { return safe.Edit(u.Object, "rules").Append([]map[string]any{}) })
	try(func(u *object) error { return safe.Edit(u.Object, "spec").Set(map[string]any{"args": []any{1}}) })

	try(func(u *object) error { return safe.Edit(u.Object, "args").Set([]any{"-v", 0.5, nil}) })
	try(func(u *object) error { return safe.Edit(u.Object, "labels").Set(map[string]any{"app": "web"}) })
	try(func(u *object) error { return safe.Edit(&u.Object, "spec", "replicas").Set(int64(3)) })
	try(func(u *object) error { return safe.Edit(u.Object, "name").Set("web") })
}

func try(edit func(*unstructured.Unstructured) error) {
	_, _, line, _ := runtime.Caller(1)
	defer func() {
		if recover() != nil {
			fmt.Println(line)
		}
	}()
	u := &unstructured.Unstructured{Object: map[string]any{}}
	if edit(u) == nil {
		u.DeepCopy()
	}
}
