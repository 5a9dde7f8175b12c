package compat

import (
	"regexp"
	"strings"
)

// This file has the corrections for values that were misread.

// trial returns all that is known of the trial of d, as text.
func (d difference) trial() string { return d.name + " " + d.report.Data + " " + d.report.Path }

var (
	// scalarColumn finds a column that holds no object or array, and a type that is made of any columns.
	scalarColumn = regexp.MustCompile(`(trial\.column\(|Column:)(#\d+=&?)*(nil|"[^\[{])|(\]| [AB] )\**trial\.column\b`)

	// parsedBytes finds the types of bytes that have UnmarshalText.
	parsedBytes = regexp.MustCompile(`net\.IP|trial\.id\b`)
)

func columnAsText(d difference) bool {
	isParsed := parsedBytes.MatchString(d.name) && strings.Contains(strings.ToLower(d.trial()), "column")
	return isParsed || scalarColumn.MatchString(d.trial())
}

// looseTime finds a string that is a time, but not one of RFC 3339.
var looseTime = regexp.MustCompile(`string\("(2024-06-01( |T10:30"|T[\d:.]+\+\d{4}")|Sat, 01 Jun 2024 10:30:00 GMT)`)

// timeInOtherForm covers such a string beside a value that is no string.
func timeInOtherForm(d difference) bool {
	return looseTime.MatchString(d.trial()) && strings.Count(d.trial(), "string(") == 1
}

func orderOfWrappedString(d difference) bool {
	return strings.Contains(d.trial(), "trial.nullText(") && strings.ContainsAny(d.name, "<>") && d.is == "ok 1"
}

// isLax reports whether d is in a lax read, or in the edit that stores a lax value.
func (d difference) isLax() bool {
	return strings.HasSuffix(d.name, "lax") || strings.HasPrefix(d.report.Data, "Lax(") || d.isEdit() && strings.Contains(d.path(), "Lax(")
}

// nowFails reports whether some call of the trial has begun to fail with that sentinel.
func (d difference) nowFails(sentinel string) bool {
	for name, is := range d.now.Results {
		if strings.HasPrefix(is, sentinel) && is != d.report.Results[name] {
			return true
		}
	}
	return false
}

// omittedField covers a lax read that is now absent, or a lax search, in data that has such a field.
func omittedField(d difference) bool {
	return d.isLax() && strings.Contains(d.report.Data, ":omitted") && (d.branches() || d.nowFails("ErrNotFound"))
}

// otherCase finds the names of a pair's fields, or their tags, in a case that they do not have.
var otherCase = regexp.MustCompile(`\b(key|KEY|value|VALUE|K|V)\b`)

func pairFieldInOtherCase(d difference) bool {
	return d.isLax() && d.holdsPairs() && otherCase.MatchString(d.path())
}

var arrayInText = regexp.MustCompile(`"\[\\"a\\",\\"b\\""|"\[\\n  \{"|nullText\(\{String:"\[`)

// arrayAsListOfOne covers the samples of an array in text that is cut off, or is in a wrapper that marshals.
// The view of a safe.JSON differs too, as that takes an index to see whether it is lax.
func arrayAsListOfOne(d difference) bool {
	return d.isLax() && arrayInText.MatchString(d.trial())
}

func stickyBit(d difference) bool {
	return d.isLax() && strings.Contains(d.trial(), `"01777"`) && strings.Contains(d.name, "fs.FileMode")
}

// lengthWithAMiss covers the number that Len gave beside false.
func lengthWithAMiss(d difference) bool {
	return d.name == "Len" && strings.HasPrefix(d.was, "false ") && d.is == "false int(0)"
}
