// Package times reads the text of a time, in the forms that databases and other tools write.
// It knows no values. Lax reads and filters both use it, and so agree on what is a time.
//
// Start at [Parse].
package times

import (
	"strings"
	"time"
)

// A Form says how much of a time some text gives.
type Form uint8

// The forms.
const (
	None  Form = iota // the text is no time
	Date              // a day, which is taken to start at midnight UTC
	Local             // a clock time with no zone, which is taken to be in UTC
	Zoned             // an instant
)

// Parse reads a time that has its year first, or an HTTP date.
// The only zone names that it takes alone are UTC and GMT.
func Parse(text string) (time.Time, Form) {
	if text == "" || text[0] > '9' {
		return parseHTTP(text)
	}
	const dateLength = len(time.DateOnly)
	if len(text) <= dateLength+1 {
		return parse(text, time.DateOnly, Date)
	}
	date, separator, rest := text[:dateLength], text[dateLength], text[dateLength+1:]
	if separator != 'T' && separator != 't' && separator != ' ' {
		return time.Time{}, None
	}

	zone := strings.TrimLeft(rest, "0123456789:.,")
	clock := strings.TrimSuffix(rest, zone)
	layout := "2006-01-02T15:04"
	if strings.Count(clock, ":") == 2 {
		layout += ":05"
	}
	offset, offsetLayout, ok := offsetIn(zone)
	if !ok {
		return time.Time{}, None
	}
	form := Zoned
	if zone == "" {
		form = Local
	}
	return parse(date+"T"+clock+offset, layout+offsetLayout, form)
}

// offsetIn returns the offset in what follows a clock time, and its layout.
func offsetIn(zone string) (offset, layout string, ok bool) {
	zone, isSpaced := strings.CutPrefix(zone, " ")
	switch zone {
	case "", "Z", "z", "UTC", "GMT":
		return "", "", true
	}

	// Time.String prints a name after the offset, and perhaps a reading of the monotonic clock.
	offset, name, isNamed := strings.Cut(zone, " ")
	name, _, _ = strings.Cut(name, " m=")
	if isNamed && (!isSpaced || len(offset) != len("-0700") || !isZoneName(name, offset)) {
		return "", "", false
	}
	for _, layout := range [...]string{"-07", "-0700", "-07:00", "-07:00:00"} {
		if len(offset) == len(layout) {
			return offset, layout, true
		}
	}
	return "", "", false
}

// isZoneName reports whether name is a word, or the offset once more.
func isZoneName(name, offset string) bool {
	isNoLetter := func(r rune) bool { return (r < 'a' || r > 'z') && (r < 'A' || r > 'Z') }
	return len(name) >= 3 && (!strings.ContainsFunc(name, isNoLetter) || strings.HasPrefix(offset, name))
}

// parseHTTP reads the three forms of RFC 9110, and the first with an offset, as in mail.
func parseHTTP(text string) (time.Time, Form) {
	if !strings.Contains(text, ":") {
		return time.Time{}, None // A filter asks this of much text, and each layout that fails allocates.
	}
	layouts := [...]string{
		"Mon, 2 Jan 2006 15:04:05 GMT",
		"Mon, 2 Jan 2006 15:04:05 -0700",
		"Monday, 02-Jan-06 15:04:05 GMT",
	}
	for _, layout := range layouts {
		when, form := parse(text, layout, Zoned)
		if form != None {
			return when, form
		}
	}
	return parse(text, time.ANSIC, Local)
}

// parse is time.Parse for a layout of that form, but gives UTC for an offset of zero. RFC 3339
// is left as it is, to be the same as for a strict read.
func parse(text, layout string, form Form) (time.Time, Form) {
	when, err := time.Parse(layout, text)
	if err != nil {
		return time.Time{}, None
	}
	_, offset := when.Zone()
	if offset == 0 && !strings.HasSuffix(layout, ":05-07:00") {
		when = when.UTC()
	}
	return when, form
}
