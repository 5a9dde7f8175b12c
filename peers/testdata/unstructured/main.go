// This program writes integers into an Unstructured, and prints whether DeepCopy then panics.
// TestCheckerKnowsUnstructured expects a report on just the lines where it does.
package main

import (
	"fmt"
	"runtime"

	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"

	"github.com/safe/safe"
)

func main() {
	type object = unstructured.Unstructured
	try(func(u *object) error { return safe.Edit(&u.Object, "spec", "replicas").Set(3) })
	try(func(u *object) error { return safe.Edit(u, "Object", "ports").Append(int32(80)) })
	try(func(u *object) error { return safe.Edit(u.UnstructuredContent(), "n").Set(len(u.Object)) })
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
