// This program is the base against which .ci/bench measures binary size.
package main

import (
	"fmt"
	"os"
)

func main() { fmt.Println(os.Args[0]) }
