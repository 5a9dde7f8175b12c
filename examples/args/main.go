// Args takes optional command-line arguments:
//
//	args [image[:tag]] [command...]
package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/safe/safe"
)

func main() {
	image := strings.Split(safe.GetOr(os.Args, 1, "alpine"), ":")
	command := safe.Slice(os.Args, 2, len(os.Args))

	fmt.Println("image:    ", image[0]) // Split always gives a first part.
	fmt.Println("tag:      ", safe.GetOr(image, 1, "latest"))
	fmt.Println("program:  ", safe.FirstOr(command, "sh"))
	fmt.Println("arguments:", safe.Slice(command, 1, len(command)))
}
