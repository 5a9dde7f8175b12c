package analyzer

import (
	"slices"
	"strings"

	"github.com/safe/safe/internal/fields"
)

// nearest returns the name in table that is most like the given one, or "" if
// none is close, and reports whether no other field is as close.
func nearest(name string, table *fields.Table, scope fields.Scope) (guess string, alone bool) {
	best := 1 + max(len(name)/3, 1)
	for _, candidate := range table.Names(scope) {
		switch d := distance(strings.ToLower(name), strings.ToLower(candidate)); {
		case d < best:
			best, guess, alone = d, candidate, true
		case d > best || guess == "":
		case !slices.Equal(table.Lookup(guess, scope).Index, table.Lookup(candidate, scope).Index):
			alone = false
		case distance(name, candidate) < distance(name, guess):
			guess = candidate // the same field, in the letter case that was meant
		}
	}
	return guess, alone
}

// isSlip reports whether name is so like that of a field that it can hardly be meant as another.
// Short names are often alike, and so are numbered ones, and the extensions that start with "x-".
func isSlip(name, field string) bool {
	const shortest = 4
	name, field = strings.ToLower(name), strings.ToLower(field)
	if len(field) < shortest || strings.HasPrefix(name, "x-") {
		return false
	}
	isNumbered := name != field && strings.TrimRight(name, "0123456789") == strings.TrimRight(field, "0123456789")
	return !isNumbered && distance(name, field) <= 1
}

// distance returns the number of bytes to insert, delete, replace or swap with a
// neighbour to make b from a.
func distance(a, b string) int {
	rows := make([][]int, len(a)+1)
	for i := range rows {
		rows[i] = make([]int, len(b)+1)
		for j := range rows[i] {
			switch {
			case i == 0 || j == 0:
				rows[i][j] = i + j
			case a[i-1] == b[j-1]:
				rows[i][j] = rows[i-1][j-1]
			default:
				rows[i][j] = 1 + min(rows[i-1][j-1], rows[i-1][j], rows[i][j-1])
				if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
					rows[i][j] = min(rows[i][j], 1+rows[i-2][j-2])
				}
			}
		}
	}
	return rows[len(a)][len(b)]
}
