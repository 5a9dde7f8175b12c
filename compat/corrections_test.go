package compat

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
var corrections []correction

func correctionFor(suite string, d difference) (correction, bool) {
	for _, c := range corrections {
		if c.suite == suite && c.covers(d) {
			return c, true
		}
	}
	return correction{}, false
}
