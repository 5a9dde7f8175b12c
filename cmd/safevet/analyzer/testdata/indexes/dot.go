package indexes

import (
	"slices"

	. "github.com/safe/safe"
)

func dotImport(s []int) {
	At(s, slices.Index(s, 0)) // want `use safe.Get$`
}

func expression(doc any) {
	Has(doc, "$.a") // want `one key`
}
