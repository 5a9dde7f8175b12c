package compat

import (
	"regexp"
	"strings"
)

// This file has the corrections for JSON in plain bytes, and for edits that are slips.

var (
	// These find a root that is bytes, or points to some.
	jsonBytes  = regexp.MustCompile(`^(Lax\()?(\*+any\((#\d+=&)+)*\**\[\]uint8\((#\d+=&?)*"(\\ufeff)?( |\\[nrt])*[{\[]`)
	emptyBytes = regexp.MustCompile(`^(\*+any\((#\d+=&)+)*\**\[\]uint8\((#\d+=&?)*(""|nil)\)`)
	anyBytes   = regexp.MustCompile(`^(\*+any\((#\d+=&)+)*\**(\[\]uint8|net\.IP|trial\.(RawMessage|blob|column)|\[\]trial\.grade)\(`)

	// suitsBytes finds most paths that are empty, one index, or one wildcard, slice or filter.
	suitsBytes = regexp.MustCompile(`(^| at )\[\]any\((nil|#0=\[(u?int\d*\(-?\d+\)|\*?safe.Expr\((#1=&)?` + "`" +
		`\$?(\*|\.\.\*|\[[-\d:,*]+\]|\[\?[^\[\]]*\])` + "`" + `\))\])\)`)
)

// nowRefused reports whether the edit of the trial is ErrType, and fails at a path that ends so.
func (d difference) nowRefused(end string) bool {
	return strings.HasPrefix(d.errorNow(), "ErrType ") && strings.HasSuffix(d.errorNow(), end)
}

func readOfJSONBytes(d difference) bool {
	return !d.isEdit() && jsonBytes.MatchString(d.report.Data) && !suitsBytes.MatchString(d.path())
}

// editOfJSONBytes covers an edit of the text, and one of its single bytes that is refused.
func editOfJSONBytes(d difference) bool {
	isText := jsonBytes.MatchString(d.report.Data) || emptyBytes.MatchString(d.report.Data)
	if !d.isEdit() || !isText {
		return false
	}
	return !suitsBytes.MatchString(d.path()) || strings.Contains(d.path(), "?") || d.nowRefused(" At $")
}

// descentInBytes covers only the error, since an edit that found nothing has changed nothing.
func descentInBytes(d difference) bool {
	return d.isError() && d.descends() && anyBytes.MatchString(d.report.Data) && d.nowRefused(" At $")
}

var loneString = regexp.MustCompile(`\[\]any\(#0=\[string\("(\.\.a|/a/0|a\[0\])"\)\]\)`)

func pathAsKey(d difference) bool {
	step := loneString.FindStringSubmatch(d.path())
	if step == nil || step[1] == "a[0]" && !strings.Contains(d.name, "Delete") {
		return false
	}
	return d.nowRefused(` At $["` + step[1] + `"]`)
}

func foreignStep(d difference) bool {
	isBare := strings.Contains(d.path(), "`.#`") || strings.Contains(d.path(), "`a\\.b`")
	return isBare && (d.nowRefused(` At $["#"]`) || d.nowRefused(` At $["a\\"]`))
}

var (
	atFilter       = regexp.MustCompile(`^ErrType .* At .*\[.*\?.*\]$`)
	holdsMarshaler = regexp.MustCompile(`\d{4}-\d\d-\d\d |Level|\{Text:|netip|net\.IP|big\.|trial\.(secret|option|quantity|summary|broken|garbled|account|batch|weight|day|grade|code|id|blob|column|streamed|latin1)\b`)
)

// doubtfulTest covers an edit that now fails in its filter.
func doubtfulTest(d difference) bool {
	return atFilter.MatchString(d.errorNow()) && holdsMarshaler.MatchString(d.report.Data)
}

var plainBytes = regexp.MustCompile(`\[\]uint8|trial\.RawMessage| Bytes:`)

// bytesComparedAsText covers a test of such bytes, other than by length.
func bytesComparedAsText(d difference) bool {
	return plainBytes.MatchString(d.name+d.report.Data) && !strings.HasPrefix(d.name, "length") && strings.HasPrefix(d.was, "ok ")
}

func bytesInFilter(d difference) bool {
	return plainBytes.MatchString(d.report.Data) && strings.Contains(d.path(), "?")
}

func laxFraction(d difference) bool {
	wasOutOfRange := strings.HasPrefix(d.report.Results[d.errorName()], "ErrRange ")
	root := d.now.Results[strings.Replace(d.errorName(), "error", "root", 1)]
	return wasOutOfRange && d.nowSucceeds() && strings.Contains(d.path(), "Lax(") && strings.Contains(root, "float64(")
}

func onlyMarshalJSONTo(d difference) bool {
	isGiven := strings.Contains(d.path(), "trial.streamed(1)")
	return isGiven && holdsJSONText.MatchString(d.name+d.report.Data) && d.nowRefused("")
}
