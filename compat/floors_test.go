package compat

import (
	"strings"

	"github.com/safe/safe/compat/trial"
)

// A floor is something that more than one in so many trials must reach.
type floor struct {
	name    string
	oneIn   int
	reaches func(trial.Report) bool
}

// traits lists what both reads and edits must get through.
var traits = []string{
	"decoded", "named", "struct", "array", "slice", "map", "pointer", "wrapper", "pairs", "methods", "text", "text inside",
	"plain bytes", "branch", "descent", "filter", "shared",
}

func readFloors() []floor {
	var floors []floor
	for _, trait := range append([]string{"lax"}, traits...) {
		floors = append(floors, matchFloor(trait))
	}
	for _, sentinel := range []string{"ErrNotFound", "ErrNil", "ErrType", "ErrRange", "ErrSyntax", "ErrLimit"} {
		floors = append(floors, resultFloor(sentinel, 4000))
	}
	return floors
}

func editFloors() []floor {
	floors := []floor{changeFloor("Set", "lax"), changeFloor("Append", "lax"), changeFloor("Insert", "lax")}
	for _, method := range []string{"Set", "Append", "Insert", "Delete", "Update", "DeleteFunc"} {
		for _, trait := range traits {
			floors = append(floors, changeFloor(method, trait))
		}
	}
	for _, sentinel := range []string{"ErrNotFound", "ErrNil", "ErrType", "ErrRange", "ErrSyntax", "ErrLimit"} {
		floors = append(floors, resultFloor(sentinel, 4000))
	}
	return floors
}

func sampleFloors() []floor { return []floor{resultFloor(trial.OK, 2)} }

// matchFloor asks for reads that have the trait, and find a value.
func matchFloor(trait string) floor {
	return floor{"a match with the trait " + trait, 200, func(r trial.Report) bool {
		return r.Traits[trait] && r.Results["Has"] == "true"
	}}
}

// changeFloor asks for edits that have the trait, and change the root.
func changeFloor(method, trait string) floor {
	return floor{"a change by " + method + " with the trait " + trait, 3000, func(r trial.Report) bool {
		return r.Traits[method] && r.Traits[trait] && r.Traits["changed"]
	}}
}

// resultFloor asks for trials with some result that starts with prefix.
func resultFloor(prefix string, oneIn int) floor {
	return floor{"the result " + prefix, oneIn, func(r trial.Report) bool {
		for _, result := range r.Results {
			if strings.HasPrefix(result, prefix) {
				return true
			}
		}
		return false
	}}
}
