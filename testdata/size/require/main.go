// This program adds one call to the base in ../none.
package main

import (
	"fmt"
	"os"

	"github.com/safe/safe"
)

func main() {
	fmt.Println(safe.Require[string](os.Args, 0))
}
