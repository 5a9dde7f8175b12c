package compat

import "strings"

// A correction is a result of the last release that was wrong, and has been changed on purpose.
type correction struct {
	name  string // as in docs/upgrading.md
	suite string // the one in which it shows, such as "Edit"

	// covers reports whether the correction may have made the difference. The guard is blind
	// to all that it covers, so it should ask for as much as it can: the traits of the
	// trial, what its data holds, and the old and the new result.
	covers func(difference) bool
}

// corrections lists all that may differ from the last release. Some trial must need each.
var corrections = []correction{
	{"another of several faults", "Edit", namesAnotherFault},
}

// namesAnotherFault reports whether only At differs, in an Update or a DeleteFunc with "..".
func namesAnotherFault(d difference) bool {
	call := d.report.Path
	hasFunction := strings.Contains(call, " Update ") || strings.Contains(call, " DeleteFunc ")
	was, _, hadAt := strings.Cut(d.was, " At ")
	is, _, hasAt := strings.Cut(d.is, " At ")
	return d.name == "error" && hasFunction && strings.Contains(was, "..") && hadAt && hasAt && was == is
}

func correctionFor(suite string, d difference) (correction, bool) {
	for _, c := range corrections {
		if c.suite == suite && c.covers(d) {
			return c, true
		}
	}
	return correction{}, false
}
