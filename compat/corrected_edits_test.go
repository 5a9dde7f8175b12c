package compat

import (
	"regexp"
	"strings"
)

// This file has the corrections to where an edit lands.

var (
	branchingExpr = regexp.MustCompile("`[^`]*(\\.\\.|[*?:,])[^`]*`")
	inlineField   = regexp.MustCompile(`[{ ](Meta|Base|Rest|More|Extra|base):`)
)

// path returns the steps of the trial. A trial of one sample has them in the name of each result.
func (d difference) path() string {
	if d.report.Path == "" {
		return d.name
	}
	return d.report.Path
}

func (d difference) branches() bool { return branchingExpr.MatchString(d.path()) }
func (d difference) descends() bool { return strings.Contains(d.path(), "..") }
func (d difference) isEdit() bool   { return d.errorNow() != "" }
func (d difference) isError() bool  { return strings.HasPrefix(d.name, "error") }

// holdsPairs reports whether the data has a field Key somewhere, as a pair does.
func (d difference) holdsPairs() bool { return strings.Contains(d.report.Data, "Key:") }

// twoRoutes covers the data after an edit of many places, where that holds something twice.
func twoRoutes(d difference) bool {
	return d.report.Traits["shared"] && d.branches() && !d.isError()
}

// samePointer finds a pointer that has been shown before.
var samePointer = regexp.MustCompile(`\*[^(:]*[(:]#\d+[^=\d]`)

// pointerMetTwice covers an edit with "..", which may now fail at the places that it left out.
func pointerMetTwice(d difference) bool {
	return d.isEdit() && d.descends() && samePointer.MatchString(d.report.Data)
}

// nestedMatch covers a match that is no longer edited, or no longer fails, as it lies inside another.
func nestedMatch(d difference) bool {
	mayNest := d.descends() && d.holdsPairs() || d.branches() && inlineField.MatchString(d.report.Data)
	return mayNest && (d.nowSucceeds() || strings.HasPrefix(d.name, "aliases"))
}

// nestedMatchUndone covers the root, where the inner change had undone the outer, or the other way round.
// It also covers a map by methods, in which a token and a listing had not met at one entry.
func nestedMatchUndone(d difference) bool {
	mayNest := d.holdsPairs() || inlineField.MatchString(d.report.Data) || d.descends() && d.report.Traits["methods"]
	return mayNest && d.branches() && (d.nowSucceeds() || !d.isError())
}

// behindMethod covers an edit that was refused as one of a copy, though it is of the data.
func behindMethod(d difference) bool {
	return d.report.Traits["methods"] && inlineField.MatchString(d.report.Data) && d.nowSucceeds()
}

// nowSucceeds reports whether the edit of the trial has failed only in the release.
func (d difference) nowSucceeds() bool {
	return strings.HasPrefix(d.report.Results[d.errorName()], "Err") && d.errorNow() == "ok"
}

// errorName returns the name of the error of the edit that d is a result of.
func (d difference) errorName() string {
	return "error" + strings.TrimPrefix(strings.TrimPrefix(strings.TrimPrefix(d.name, "error"), "root"), "aliases")
}

// otherFailure covers an edit of many places that still fails, with the same Path. It may do so
// in a method that panics, which the release did not come to.
func otherFailure(d difference) bool {
	was, _, _ := strings.Cut(d.was, " At ")
	is, _, _ := strings.Cut(d.is, " At ")
	return d.isError() && d.branches() && strings.HasPrefix(was, "Err") && (is == was || is == "panic: faulty")
}

// otherKindOfFailure covers an edit of many places that fails at another, and so with another sentinel.
func otherKindOfFailure(d difference) bool {
	_, wasAt, _ := strings.Cut(d.was, " At ")
	_, isAt, _ := strings.Cut(d.is, " At ")
	areAtPlaces := wasAt != "" && isAt != "" && !strings.ContainsAny(wasAt+isAt, "*?") && isAt != "$"
	return d.isError() && d.descends() && areAtPlaces && wasAt != isAt
}

var (
	atPairField      = regexp.MustCompile(`^ErrType .* At .*\.(Key|Value|k|v)$`)
	atIndex          = regexp.MustCompile(`^ErrType .* At .*\[-?\d+\]$`)
	endsInSelection  = regexp.MustCompile(`^ErrType Path .*[*?].*\] At `)
	descendsToField  = regexp.MustCompile(`^ErrType Path .*\.\.(\[[^\]]*)?(Key|Value)`)
	numericToken     = regexp.MustCompile("[`./\"]-?\\d")
	tokenBeforeField = regexp.MustCompile(`\d[^0-9]{1,40}\b(Key|Value|k|v)\b`)
)

// errorNow returns the outcome, in the working tree, of the edit that d is a result of.
func (d difference) errorNow() string { return d.now.Results[d.errorName()] }

func selectedPairField(d difference) bool {
	return d.holdsPairs() && endsInSelection.MatchString(d.errorNow()) && atPairField.MatchString(d.errorNow())
}

func keyOrPairField(d difference) bool {
	return d.holdsPairs() && descendsToField.MatchString(d.errorNow())
}

// tokenInPairs covers one that is now refused, or is now an index past the end.
func tokenInPairs(d difference) bool {
	if !d.holdsPairs() || !numericToken.MatchString(d.path()) {
		return false
	}
	return atIndex.MatchString(d.errorNow()) || tokenBeforeField.MatchString(d.path())
}

var unexportedState = regexp.MustCompile(`state:-?\d+`)

// restOfWrapper covers the unexported field of a wrapper, and nothing else.
func restOfWrapper(d difference) bool {
	return unexportedState.ReplaceAllString(d.was, "") == unexportedState.ReplaceAllString(d.is, "")
}

var replacedKey = regexp.MustCompile(`^ErrType .* At .*\\ufffd"\]$`)

func lookalikeKeys(d difference) bool { return replacedKey.MatchString(d.errorNow()) }

var (
	bracketsOnTwoLines = regexp.MustCompile(`[{\[]( |\\[rt])*\\n( |\\[nrt])*[}\]]`)
	whiteSpace         = regexp.MustCompile(` |\\[nrt]`)
)

// firstChildOnItsLine covers only white space.
func firstChildOnItsLine(d difference) bool {
	return bracketsOnTwoLines.MatchString(d.report.Data) && whiteSpace.ReplaceAllString(d.was, "") == whiteSpace.ReplaceAllString(d.is, "")
}

var bothInlineMaps = regexp.MustCompile(`Rest:#\d+=\{([^}]*)\} More:#\d+=\{(.*)`)

// twoInlineMaps covers an edit of data in which the map More may have a key of the map Rest.
func twoInlineMaps(d difference) bool {
	maps := bothInlineMaps.FindStringSubmatch(d.report.Data)
	if maps == nil || !d.isEdit() {
		return false
	}
	for _, entry := range strings.Fields(maps[1]) {
		key, _, _ := strings.Cut(entry, ":")
		if strings.Contains(maps[2], key+":") {
			return true
		}
	}
	return false
}
