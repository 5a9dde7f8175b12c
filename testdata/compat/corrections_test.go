package compat

import (
	"regexp"
	"strings"
)

// A correction is a result of the last release that was wrong, and has been changed on purpose.
type correction struct {
	name  string // with its number in docs/upgrading.md
	suite string // the one in which it shows, such as "Edit"

	// covers reports whether the correction may have made the difference. The guard is blind
	// to all that it covers, so it should ask for as much as it can: the traits of the
	// trial, what its data holds, and the old and the new result.
	covers func(difference) bool
}

// corrections lists all that may differ from the last release. Some trial must need each.
var corrections = []correction{
	{"1, a token in the error of Collect", "Read", tokenInCollect},
	{"1, a token in the error of an edit", "Edit", tokenInEdit},
	{"2, the key nil in the error of an edit", "Edit", nilKey},
	{"2, the key nil in the error of an edit", "Step", nilKey},
	{"3, an empty MarshalJSON", "Compare", emptyMarshal},
	{"3, an empty MarshalJSON", "Store", emptyMarshal},
	{"3, an empty MarshalJSON", "Edit", emptyMarshal},
	{"4, malformed text in a comparison", "Compare", malformedOperand},
}

var quotedInteger = regexp.MustCompile(`\["(-?\d+)"\]`)

// differsInTokens reports whether the results are the same, but for writing ["0"] or [0].
func differsInTokens(d difference) bool {
	return quotedInteger.ReplaceAllString(d.was, "[$1]") == quotedInteger.ReplaceAllString(d.is, "[$1]")
}

// tokenInCollect covers an index that was written as a name, because it was one in an earlier branch.
func tokenInCollect(d difference) bool {
	return strings.HasPrefix(d.name, "Collect[") && differsInTokens(d) && len(d.is) < len(d.was)
}

// tokenInEdit covers a Set or an Append whose path goes on after its last branch.
func tokenInEdit(d difference) bool {
	mayBranch := strings.ContainsAny(d.report.Path, ".*?:,")
	return d.name == "error" && mayBranch && !strings.Contains(d.report.Path, ") Delete") && differsInTokens(d)
}

func nilKey(d difference) bool {
	return strings.ReplaceAll(d.was, "[(keys.Null)]", "[nil]") == d.is
}

var emptyColumn = regexp.MustCompile(`trial\.column\((nil|(#\d+=)?"")\)`)

// emptyMarshal covers such a value where it is compared or stored, in a call that reads other JSON text.
func emptyMarshal(d difference) bool {
	all := d.name + d.report.Data + d.report.Path
	isUsed := emptyColumn.MatchString(d.name+d.report.Path) || d.report.Path == "" && emptyColumn.MatchString(d.report.Data)
	return isUsed && (d.report.Path == "" || strings.Contains(all, "json.RawMessage"))
}

func malformedOperand(d difference) bool {
	return strings.HasPrefix(d.was, "panic: ") && strings.HasPrefix(d.is, "ErrSyntax ")
}

func correctionFor(suite string, d difference) (correction, bool) {
	for _, c := range corrections {
		if c.suite == suite && c.covers(d) {
			return c, true
		}
	}
	return correction{}, false
}
