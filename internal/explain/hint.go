package explain

import (
	"math"
	"reflect"
	"strings"

	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/lax"
	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/syntax"
	"github.com/safe/safe/internal/value"
)

// This file guesses at the cause of a failure. Each function returns "" if it has no guess.

// hint returns what is to follow the message.
func (d *describer) hint() string {
	f := d.failure
	if f.InBytes {
		return bytesHints[failure.Read]
	}
	if d.foundType == nil {
		return ""
	}
	if f.Want != nil {
		return d.valueHint()
	}
	switch f.Code {
	case status.NoKey, status.NoField, status.Unexported, status.Mismatch:
		return d.stepHint()
	}
	return ""
}

// valueHint is hint for a value that was not converted.
func (d *describer) valueHint() string {
	f := d.failure
	switch {
	case f.Code != status.Mismatch:
		return ""
	case f.Op == failure.Edit && f.Want.Kind() == reflect.Pointer && f.Want.Elem() == f.Found.GoType():
		return " (pass its address)"
	case d.foundType.IsBytes:
		return bytesHints[failure.Read] // Even for an edit, these are the bytes that it was given.
	}
	return ""
}

// stepHint is hint for a step that found nothing.
func (d *describer) stepHint() string {
	if d.foundType.IsBytes {
		return bytesHints[d.failure.Op]
	}
	sel := d.step()
	if sel.Name == "" || sel.Kind == syntax.Key {
		return ""
	}
	mode := d.key().Mode & keys.Trusted
	if name, ok := d.nearName(sel.Name, mode); ok {
		return " (did you mean " + syntax.Quote(name) + "?)"
	}
	looksLikePath := strings.ContainsAny(sel.Name, ".[") || strings.HasPrefix(sel.Name, "/")
	if mode == keys.Trusted && looksLikePath {
		return " (a string step is one key; for a path, use Query or Parse)"
	}
	return ""
}

// nearName returns the first, in order, of the keys or fields that were probably meant.
func (d *describer) nearName(given string, mode keys.Mode) (near string, found bool) {
	d.eachName(mode, func(name string) {
		// Forms write the name of a list as "ids[]".
		isNear := strings.EqualFold(name, given) || strings.EqualFold(strings.TrimSuffix(lax.Trim(name), "[]"), given)
		if isNear && (!found || name < near) {
			near = name
			found = true
		}
	})
	return near, found
}

// eachName calls f with each name in what was found, unless that would call a method or be much work.
func (d *describer) eachName(mode keys.Mode, f func(string)) {
	n, t := d.found, d.foundType
	if t.Fields() != nil {
		for _, name := range t.Fields().Names(mode.Scope()) {
			f(name)
		}
		return
	}
	if t.Kind(n, keys.Entries) != value.Map || n.IsLarge() {
		return
	}
	if object, ok := t.Object(n); ok {
		for name := range object {
			f(name)
		}
		return
	}
	if _, isPlain := n.Len(); !isPlain {
		return
	}
	children, _ := d.resolver.Children(n, t, keys.Entries)
	for i := range children.Len() {
		key := children.Key(i).Reflect()
		if key.Kind() == reflect.String {
			f(key.String())
		}
	}
}

// advice says what to do about a value that is rightly refused. It takes the place of every hint.
func (d *describer) advice() string {
	f := d.failure
	if f.Want == nil || d.foundType == nil || f.InKey || f.Code.Class() != status.WrongType {
		return ""
	}
	want := methods.Pointee(f.Want)
	from, to := d.foundType.Scalar, value.TypeOf(want)
	text := d.startOfText()
	word := strings.TrimLeft(text, "+-")
	switch {
	case to.IsTime && (from.IsNumber() || isNumeral(word)):
		return "a number is never a time, as its unit is unknown; read an int64, and call time.Unix or time.UnixMilli"
	case to.Codec.UnmarshalsText() || to.Codec.UnmarshalsJSON():
		return ""
	case to.IsBytes && from == value.Text:
		return "text is not bytes; for base64, read a string and call base64.StdEncoding.DecodeString"
	case want.Kind() == reflect.Slice && strings.Contains(text, ",") && text[0] != '[' && text[0] != '{':
		return "text is never split at commas; read a string and call strings.Split"
	case to.Scalar.IsNumber() && isNotFinite(word):
		return "text must spell a finite number; for others, read a string and call strconv.ParseFloat"
	case to.Scalar == value.Text && from.IsFloat() && f.Code == status.Mismatch && hasFraction(d.found.Float()):
		return "if it is a version, quote it in the file: as a number, it has lost any zeros at its end"
	}
	return ""
}

// maxAdvised is how much text is looked at for advice.
const maxAdvised = 1 << 12

// startOfText returns that much of what was found, trimmed, if it is text.
func (d *describer) startOfText() string {
	j, isJSON := d.found.JSON()
	if d.foundType.Scalar != value.Text || isJSON && j.Size() > maxAdvised {
		return ""
	}
	text := d.found.Text()
	return lax.Trim(text[:min(len(text), maxAdvised)])
}

func isNumeral(word string) bool {
	return word != "" && strings.Trim(word, "0123456789.") == "" && strings.Count(word, ".") < 2
}

func isNotFinite(word string) bool {
	return strings.EqualFold(word, "nan") || strings.EqualFold(word, "inf") || strings.EqualFold(word, "infinity")
}

func hasFraction(f float64) bool {
	return f != math.Trunc(f)
}
