// This program adds Merge, Rename and UpdateMatches to the base in ../none.
package main

import (
	"fmt"
	"os"

	"github.com/safe/safe"
)

func main() {
	var doc any
	fmt.Println(safe.Edit(&doc).Merge([]byte(os.Args[0])), safe.Edit(&doc, "a").Rename("b"))
	fmt.Println(safe.UpdateMatches(&doc, func(_ []any, s string) (string, error) { return s + "x", nil }, "b"))
}
