package lax

import (
	"strings"
	"time"
)

// ParseTime reads a time that has its year first, or an HTTP date. With no zone it is
// in UTC. The only zone names that it takes alone are UTC and GMT.
func ParseTime(text string) (time.Time, bool) {
	if text == "" || text[0] > '9' {
		return parseHTTP(text)
	}
	const date = len(time.DateOnly)
	if len(text) <= date+1 {
		return parse(text, time.DateOnly)
	} else if !strings.Contains("Tt ", text[date:date+1]) {
		return time.Time{}, false
	}
	rest := text[date+1:]
	zone := strings.TrimLeft(rest, "0123456789:.,")
	clock, layout := rest[:len(rest)-len(zone)], "2006-01-02T15:04"
	if strings.Count(clock, ":") == 2 {
		layout += ":05"
	}
	zone, zoneLayout, ok := offsetIn(zone)
	if !ok {
		return time.Time{}, false
	}
	return parse(text[:date]+"T"+clock+zone, layout+zoneLayout)
}

// offsetIn returns the offset in what follows a clock time, and its layout. Time.String
// prints a name after it, and perhaps a reading of the monotonic clock.
func offsetIn(zone string) (offset, layout string, ok bool) {
	zone, spaced := strings.CutPrefix(zone, " ")
	offset, name, named := strings.Cut(zone, " ")
	name, _, _ = strings.Cut(name, " m=")
	switch {
	case zone == "", zone == "Z", zone == "z", zone == "UTC", zone == "GMT":
		return "", "", true
	case named && (!spaced || len(offset) != len("-0700") || !isZoneName(name, offset)):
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
	notLetter := func(r rune) bool { return r|0x20 < 'a' || r|0x20 > 'z' }
	return len(name) >= 3 && (!strings.ContainsFunc(name, notLetter) || strings.HasPrefix(offset, name))
}

// parseHTTP reads the three forms of RFC 9110, and the first with an offset, as in mail.
func parseHTTP(text string) (time.Time, bool) {
	for _, layout := range [...]string{"Mon, 2 Jan 2006 15:04:05 GMT", "Mon, 2 Jan 2006 15:04:05 -0700", "Monday, 02-Jan-06 15:04:05 GMT", time.ANSIC} {
		if when, ok := parse(text, layout); ok {
			return when, true
		}
	}
	return time.Time{}, false
}

func parse(text, layout string) (time.Time, bool) {
	when, err := time.Parse(layout, text)
	if _, offset := when.Zone(); offset == 0 && !strings.HasSuffix(layout, ":05-07:00") { // RFC 3339 is as for a strict read.
		when = when.UTC()
	}
	return when, err == nil
}
