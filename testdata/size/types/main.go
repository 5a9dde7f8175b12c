// This program adds four more types to ../path.
package main

import (
	"fmt"
	"os"

	"github.com/safe/safe"
)

func main() {
	fmt.Println(safe.Path[string](os.Args, 0))
	fmt.Println(safe.Path[int](os.Args, 0))
	fmt.Println(safe.Path[bool](os.Args, 0))
	fmt.Println(safe.Path[float64](os.Args, 0))
	fmt.Println(safe.Path[[]string](os.Args, 0))
}
