package lax

import "time"

// ParseTime reads RFC 3339, with perhaps a space for the T and no zone, or a date alone.
func ParseTime(text string) (time.Time, bool) {
	if n := len(time.DateOnly); len(text) > n+1 && text[n] == ' ' && text[n+1] != ' ' {
		text = text[:n] + "T" + text[n+1:]
	}
	for _, layout := range [...]string{time.DateOnly, time.RFC3339, "2006-01-02T15:04:05"} {
		if when, err := time.Parse(layout, text); err == nil {
			return when, true
		}
	}
	return time.Time{}, false
}
