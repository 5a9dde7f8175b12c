// Safevet reports calls of package safe that are certain to fail, or nearly so,
// and indexes and ranges that can panic.
//
// Usage:
//
//	safevet [-fix] [-bounds=likely|all] [-callindex=false] packages
//	go tool safevet packages
//	go vet -vettool=$(which safevet) packages
//
// It reports an expression that does not parse; a path that cannot succeed on the
// type of its root, such as a misspelt field; an edit that is lost; the result of a
// search, which may be -1, used where -1 means the last element; and a constant index
// on the result of a call such as strings.Split. The flag -callindex=false turns the
// last off.
//
// With -bounds=likely it also reports, in any Go code, an index or a range that its
// function has not made safe, if the input decides the length or the function itself
// is in doubt of it. -bounds=all adds every other constant index, for an audit.
package main

import (
	"golang.org/x/tools/go/analysis/singlechecker"

	"github.com/safe/safe/cmd/safevet/analyzer"
)

func main() { singlechecker.Main(analyzer.New()) }
