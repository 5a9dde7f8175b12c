// Package quiet is checked with -callindex=false.
package quiet

import (
	"strings"

	"github.com/safe/safe"
)

func second(s string) string {
	safe.MustParse("[") // want `byte offset 1`
	return strings.Split(s, ",")[1]
}
