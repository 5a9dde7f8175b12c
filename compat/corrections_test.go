package compat

import (
	"regexp"
	"strings"

	"github.com/safe/safe/compat/trial"
)

// A correction is a result of the last release that was wrong, and has been changed on purpose.
type correction struct {
	name  string // it has a row in docs/upgrading.md
	suite string // one in which some trial must need it, such as "Edit"

	// covers reports whether the correction may have made the difference. The guard is blind
	// to all that it covers, so it should ask for as much as it can: the traits of the
	// trial, what its data holds, and the old and the new result.
	covers func(difference) bool
}

// corrections lists all that may differ from the last release.
var corrections = []correction{
	{"a pattern that is no I-Regexp", "Step", refusedWith("is no I-Regexp, and so would")},
	{"a near miss", "Step", refusedWith("has one that is probably meant")},
	{"a value with only AppendText", "Store", refusesAppendText},
	{"a duration in another unit", "Store", refusedWith("counts another unit")},
	{"a lone string at a limit", "Nest", stopsAtLoneString},
	{"the text of a Valuer", "Convert", readsValuerAsText},
	{"lax text as a number", "Store", storesLaxNumber},
	{"a buffer that is refilled", "Step", readsRefilledBuffer},
	{"another of several faults", "Edit", namesAnotherFault},
	{"unchanged members of an Update", "Edit", keepsMembers},
	{"a scalar that stays whole", "Edit", keepsScalarWhole},
}

// notes returns those on the edit whose result differs. They are zero for a read.
func (d difference) notes() (was, is trial.Note) {
	where := strings.TrimPrefix(d.name, d.result())
	return d.report.Edits[where], d.now.Edits[where]
}

// result returns the kind of result that differs, such as "error" or "root".
func (d difference) result() string {
	first, _, _ := strings.Cut(d.name, " ")
	return first
}

// refusedWith covers an edit that now changes nothing, and has these words in its message.
func refusedWith(words string) func(difference) bool {
	return func(d difference) bool {
		_, is := d.notes()
		return strings.Contains(is.Message, words) && !is.Changed
	}
}

func refusesAppendText(d difference) bool {
	_, is := d.notes()
	return strings.Contains(is.Call, "trial.appended") && (refusedWith("AppendText")(d) || strings.Contains(is.Call, " Update "))
}

func stopsAtLoneString(d difference) bool {
	isInNest := strings.HasPrefix(d.name, "Delete of a lone string") && d.was == trial.OK && d.is == "ErrLimit"
	return isInNest || refusedWith("a limit has stopped the search for the step")(d)
}

func readsValuerAsText(d difference) bool {
	_, is := d.notes()
	isLax := strings.Contains(is.Call, "Lax(") || is.Call == "" && strings.Contains(strings.ToLower(d.name), "lax")
	return strings.HasPrefix(d.report.Data, "trial.timeOfDay") && isLax
}

// storesLaxNumber covers lax text that is now stored, as a number, in a port or an option.
func storesLaxNumber(d difference) bool {
	was, is := d.notes()
	isPort := strings.Contains(is.Root, `trial.port "`) && d.result() == "root" && strings.Contains(d.is, `Name:""`)
	isOption := strings.Contains(is.Root, "value:#") && was.Message != "<nil>" && is.Changed
	return strings.Contains(is.Call, "Lax(") && (isPort || isOption)
}

func readsRefilledBuffer(d difference) bool {
	return strings.HasPrefix(d.report.Data, "trial.refilled")
}

// namesAnotherFault reports whether only At differs, in an Update or a DeleteFunc with "..".
func namesAnotherFault(d difference) bool {
	call := d.report.Path
	hasFunction := strings.Contains(call, " Update ") || strings.Contains(call, " DeleteFunc ")
	was, _, hadAt := strings.Cut(d.was, " At ")
	is, _, hasAt := strings.Cut(d.is, " At ")
	return d.name == "error" && hasFunction && strings.Contains(was, "..") && hadAt && hasAt && was == is
}

var (
	ofCollection = regexp.MustCompile(` Update .* \[(\[\d*\]|map\[)\S.*\] \[[a-z ]+\]$`)
	ofAny        = regexp.MustCompile(` Update .* \[interface \{\}\] \[[a-z ]+\]$`)
	holdsText    = regexp.MustCompile(`RawMessage|safe\.JSON|column|^\*\[\]uint8|Rest:#\d+="|"[\[{]`)
)

// keepsMembers covers an Update whose function has been given a map or a list that is not
// stored as such. A root of JSON text must still decode to the same.
func keepsMembers(d difference) bool {
	was, is := d.notes()
	isConverted := ofCollection.MatchString(is.Call) || ofAny.MatchString(is.Call) && holdsText.MatchString(is.Root)
	switch {
	case !isConverted:
		return false
	case refusedWith("that reading has rounded")(d), refusedWith("differ only in invalid UTF-8")(d):
		return true
	case was.Message != "<nil>":
		return ofCollection.MatchString(is.Call) // What did not fit the old type may now.
	}
	return is.Changed && (d.result() == "root" || d.result() == "aliases") && was.Decoded == is.Decoded
}

var (
	looksAtAll = regexp.MustCompile(`\.\.\[[^\]]*[*?]|\.\.\*`)

	// These are bytes, and the types of the trials that marshal to a scalar.
	holdsScalar = regexp.MustCompile(`\]uint8|Bytes:#|net\.IP|slog\.Level|Level:|E:#|trial\.(id|blob|RawMessage|secret|quantity|weight|account|batch|day|code|grade|port|appended)\b`)
)

// keepsScalarWhole covers an edit with "..*" or "..[?" in data that has such a scalar below its root.
func keepsScalarWhole(d difference) bool {
	_, is := d.notes()
	return looksAtAll.MatchString(is.Call) && holdsScalar.MatchString(strings.TrimPrefix(is.Root, "*[]uint8"))
}

func correctionFor(d difference) (correction, bool) {
	for _, c := range corrections {
		if c.covers(d) {
			return c, true
		}
	}
	return correction{}, false
}
