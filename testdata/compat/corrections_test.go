package compat

import "reflect"

// corrections lists the results of the release that were wrong, by their number in
// docs/upgrading.md. Each says on which trials it may show.
var corrections = []struct {
	name    string
	applies func(c trial, want reflect.Type) bool
}{}
