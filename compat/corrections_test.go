package compat

import (
	"regexp"
	"slices"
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
	{"4, malformed text before a marshaler", "Compare", panicOnMalformedText},
	{"5, a lax step in a pair whose Value is nil", "Step", laxStepInNilPair},
	{"6, the steps of a pair that is a lax list of one", "Step", stepsOfPairAsList},
	{"7 and 11, two routes to one variable or value", "Edit", twoRoutes},
	{"8, a match inside a pair or an inline field", "Edit", nestedMatch},
	{"8, a match inside a pair or an inline field", "Step", nestedMatch},
	{"9, the failure that an edit reports", "Edit", otherFailure},
	{"9, the failure that an edit reports", "Step", otherFailure},
	{"10, a descent that meets a pointer twice", "Step", pointerMetTwice},
	{"12, a pair's own field by a wildcard or a filter", "Edit", selectedPairField},
	{"12, a pair's own field by a wildcard or a filter", "Step", selectedPairField},
	{"12, a name that is both a key and a pair's own field", "Edit", keyOrPairField},
	{"13, a token in a list of pairs", "Edit", tokenInPairs},
	{"13, a token in a list of pairs", "Step", tokenInPairs},
	{"14, the rest of a wrapper that is set", "Edit", restOfWrapper},
	{"14, the rest of a wrapper that is set", "Store", restOfWrapper},
	{"15, keys that are equal only as they are decoded", "Edit", lookalikeKeys},
	{"16, the first child between brackets on separate lines", "Edit", firstChildOnItsLine},
	{"17, a key that two inline maps have", "Step", twoInlineMaps},
	{"18, a read of a root of bytes", "Read", readOfJSONBytes},
	{"18, a read of a root of bytes", "Step", readOfJSONBytes},
	{"18 and 19, an edit of a root of bytes", "Edit", editOfJSONBytes},
	{"18 and 19, an edit of a root of bytes", "Step", editOfJSONBytes},
	{"20, a descent in bytes that are no JSON", "Step", descentInBytes},
	{"21, a path in a lone string", "Step", pathAsKey},
	{"22, the spelling of another tool", "Step", foreignStep},
	{"23, a test that an edit cannot make", "Edit", doubtfulTest},
	{"24, bytes beside a string", "Compare", bytesComparedAsText},
	{"24, bytes beside a string", "Read", bytesInFilter},
	{"24, bytes beside a string", "Edit", bytesInFilter},
	{"25, a lax fraction over an integer", "Edit", laxFraction},
	{"25, a lax fraction over an integer", "Store", laxFraction},
	{"26, a value with only MarshalJSONTo", "Store", onlyMarshalJSONTo},
	{"26, a value with only MarshalJSONTo", "Edit", onlyMarshalJSONTo},
	{"27, bytes that marshal to themselves", "Read", columnAsText},
	{"27, bytes that marshal to themselves", "Edit", columnAsText},
	{"27, bytes that marshal to themselves", "Convert", columnAsText},
	{"27, bytes that marshal to themselves", "Compare", columnAsText},
	{"27, bytes that marshal to themselves", "Store", columnAsText},
	{"27, bytes that marshal to themselves", "Step", columnAsText},
	{"28, a time in a form that Lax reads", "Compare", timeInOtherForm},
	{"29, the order of a wrapped string", "Compare", orderOfWrappedString},
	{"30, a nil field that is omitted", "Read", omittedField},
	{"30, a nil field that is omitted", "Step", omittedField},
	{"31, a pair's own field in another case", "Read", pairFieldInOtherCase},
	{"31, a pair's own field in another case", "Step", pairFieldInOtherCase},
	{"32, an array in text as a list of one", "Convert", arrayAsListOfOne},
	{"32, an array in text as a list of one", "Store", arrayAsListOfOne},
	{"32, an array in text as a list of one", "Step", arrayAsListOfOne},
	{"33, the sticky bit", "Convert", stickyBit},
	{"33, the sticky bit", "Store", stickyBit},
}

// rareCorrections are the same corrections, in a suite that meets them only with a larger -runs.
var rareCorrections = []correction{
	{"3, an empty MarshalJSON", "Read", emptyMarshalInSearch},
	{"3, an empty MarshalJSON", "Edit", emptyMarshalInSearch},
	{"4, malformed text before a marshaler", "Read", panicOnMalformedText},
	{"6, the steps of a pair that is a lax list of one", "Read", stepsInLaxDescent},
	{"7, a field behind a pointer in what a method gives", "Edit", behindMethod},
	{"8, a match inside a pair or an inline field", "Edit", nestedMatchUndone},
	{"9, the failure that an edit reports", "Edit", otherKindOfFailure},
	{"10, a descent that meets a pointer twice", "Edit", pointerMetTwice},
	{"17, a key that two inline maps have", "Edit", twoInlineMaps},
	{"20, a descent in bytes that are no JSON", "Edit", descentInBytes},
	{"32, an array in text as a list of one", "Read", arrayAsListOfOne},
	{"33, the sticky bit", "Read", stickyBit},
	{"34, the length of a struct with malformed inline text", "Read", lengthWithAMiss},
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

// holdsJSONText finds the types whose values are JSON text.
var holdsJSONText = regexp.MustCompile(`json\.RawMessage|safe\.JSON|trial\.(column|inlineText|message)`)

// emptyMarshal covers such a value where it is compared or stored, in a call that reads other JSON text.
func emptyMarshal(d difference) bool {
	if d.report.Path == "" {
		return emptyColumn.MatchString(d.name + d.report.Data)
	}
	return emptyColumn.MatchString(d.report.Path) && holdsJSONText.MatchString(d.report.Data)
}

// emptyMarshalInSearch covers a filter or a lax search in data that holds such a value.
func emptyMarshalInSearch(d difference) bool {
	data, path := d.report.Data, d.report.Path
	holdsOne := emptyColumn.MatchString(data) || strings.Contains(data, " Column:nil ")
	mayMarshal := strings.Contains(path, "?") || strings.HasPrefix(data, "Lax(") && strings.Contains(path, "*]")
	return holdsOne && mayMarshal
}

func panicOnMalformedText(d difference) bool {
	return strings.HasPrefix(d.was, "panic: ") && strings.HasPrefix(d.is, "ErrSyntax ")
}

// laxStepInNilPair covers the sample of such a pair.
func laxStepInNilPair(d difference) bool {
	isLaxHas := strings.HasPrefix(d.name, "Has ") && strings.HasSuffix(d.name, "lax")
	return isLaxHas && strings.Contains(d.report.Data, `[{Key:"a" Value:nil}]`) && d.is == "true"
}

// mayHoldLaxPairs reports whether the root is lax, and has a field Value somewhere, as a pair does.
func mayHoldLaxPairs(d difference) bool {
	return strings.HasPrefix(d.report.Data, "Lax(") && strings.Contains(d.report.Data, "Value:")
}

// stepsOfPairAsList covers the sample of a pair that holds a list, where Matches has one index fewer.
func stepsOfPairAsList(d difference) bool {
	isLaxMatches := strings.HasPrefix(d.name, "Matches ") && strings.HasSuffix(d.name, "lax")
	return isLaxMatches && strings.Contains(d.report.Data, `[{Key:"a" Value:[]int(`) && d.is == strings.Replace(d.was, "int(0) int(0)", "int(0)", 1)
}

// stepsInLaxDescent covers the steps that Matches gives for such a search of pairs, and where they lead.
func stepsInLaxDescent(d difference) bool {
	usesSteps := strings.HasPrefix(d.name, "Matches[") || d.name == "first places"
	return mayHoldLaxPairs(d) && usesSteps && strings.Contains(d.report.Path, "..")
}

func correctionFor(suite string, d difference) (correction, bool) {
	known := corrections
	if *runs > defaultRuns {
		known = slices.Concat(corrections, rareCorrections)
	}
	for _, c := range known {
		if c.suite == suite && c.covers(d) {
			return c, true
		}
	}
	return correction{}, false
}
