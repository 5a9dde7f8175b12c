// This program adds one call to the base in ../none.
package main

import (
	"fmt"
	"os"

	"github.com/safe/safe"
)

func main() {
	fmt.Println(safe.Update(&os.Args, func(s string) (string, error) { return s + "x", nil }, 0))
}
