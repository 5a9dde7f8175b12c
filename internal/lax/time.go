package lax

import (
	"strings"
	"time"
)

// parseTime reads a time that has its year first, or an HTTP date. With no zone it is in UTC.
// The only zone names that it takes alone are UTC and GMT.
func parseTime(text string) (time.Time, bool) {
	if text == "" || text[0] > '9' {
		return parseHTTP(text)
	}
	const dateLength = len(time.DateOnly)
	if len(text) <= dateLength+1 {
		return parse(text, time.DateOnly)
	}
	date, separator, rest := text[:dateLength], text[dateLength], text[dateLength+1:]
	if separator != 'T' && separator != 't' && separator != ' ' {
		return time.Time{}, false
	}

	zone := strings.TrimLeft(rest, "0123456789:.,")
	clock := strings.TrimSuffix(rest, zone)
	layout := "2006-01-02T15:04"
	if strings.Count(clock, ":") == 2 {
		layout += ":05"
	}
	offset, offsetLayout, ok := offsetIn(zone)
	if !ok {
		return time.Time{}, false
	}
	return parse(date+"T"+clock+offset, layout+offsetLayout)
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
func parseHTTP(text string) (time.Time, bool) {
	layouts := [...]string{
		"Mon, 2 Jan 2006 15:04:05 GMT",
		"Mon, 2 Jan 2006 15:04:05 -0700",
		"Monday, 02-Jan-06 15:04:05 GMT",
		time.ANSIC,
	}
	for _, layout := range layouts {
		when, ok := parse(text, layout)
		if ok {
			return when, true
		}
	}
	return time.Time{}, false
}

// parse is time.Parse, but gives UTC for an offset of zero. RFC 3339 is left as it is, to be
// the same as for a strict read.
func parse(text, layout string) (time.Time, bool) {
	when, err := time.Parse(layout, text)
	_, offset := when.Zone()
	if offset == 0 && !strings.HasSuffix(layout, ":05-07:00") {
		when = when.UTC()
	}
	return when, err == nil
}
