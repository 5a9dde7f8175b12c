package explain

import (
	"math"
	"reflect"
	"strings"

	"github.com/safe/safe/internal/fields"
	"github.com/safe/safe/internal/old/convert"
	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/lax"
	"github.com/safe/safe/internal/old/methods"
	"github.com/safe/safe/internal/old/search"
	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/old/work"
	"github.com/safe/safe/internal/syntax"
)

const bytesHint = " (if the bytes are JSON, read them through ParseJSON)"

// A hint is worth little work, and no look through more than lax.MaxHintKeys keys.
var hintBudget = work.Budget{Fixed: 1 << 16, Grace: 1 << 16}

// HintLax says that a lax read would succeed, or that it may by calling a marshaler.
func (p *Problem) HintLax(would, may bool) {
	if would {
		p.Text += "; safe.Lax would read it"
	} else if may {
		p.Text += "; safe.Lax may read what it marshals to"
	}
}

// stepHint returns a likely cause of the failure of sel on s.In, whose type is t, or "".
func stepHint(s *search.Search, t *shape.Type, sel *syntax.Selector, literal bool) string {
	if t.Bytes {
		return bytesHint
	}
	if sel.Name != "" && sel.Kind != syntax.Key {
		if name, ok := nearName(s, t, sel.Name, literal); ok {
			return " (did you mean " + syntax.Quote(name) + "?)"
		}
		if literal && (strings.ContainsAny(sel.Name, ".[") || strings.HasPrefix(sel.Name, "/")) {
			return " (a string step is one key; for a path, use Query or Parse)"
		}
	}
	return ""
}

// expressionHint returns a likely reason why some expression among steps finds nothing, or "".
func expressionHint(steps []search.Step) string {
	for i := range steps {
		if steps[i].Hint != "" {
			return steps[i].Hint
		}
	}
	return ""
}

// nearName returns the first, in order, of the keys of a map or the names of a struct that were probably meant.
func nearName(s *search.Search, t *shape.Type, given string, trusted bool) (near string, found bool) {
	try := func(name string) {
		if (!found || name < near) && (strings.EqualFold(name, given) || strings.EqualFold(strings.TrimSuffix(lax.Trim(name), "[]"), given)) {
			near, found = name, true
		}
	}
	scope := fields.Public
	if trusted {
		scope = fields.All
	}
	n, known := s.In.Len()
	switch object, isObject := t.Object(&s.In); {
	case t.Fields() != nil:
		for _, name := range t.Fields().Names(scope) {
			try(name)
		}
	case !known || n > lax.MaxHintKeys:
	case isObject:
		for name := range object {
			try(name)
		}
	case t.Form(&s.In, keys.Entries) == shape.Map:
		children, _ := s.List(&s.In, t, keys.Entries)
		for i := range children.Len() {
			if sel := keyLabel(children.Key(i)); sel.Kind == syntax.Name {
				try(sel.Name)
			}
		}
	}
	return near, found
}

// advise says what to do about a value that is rightly refused, or returns "".
func advise(s *search.Search, f *convert.Failure) string {
	found, want := f.Found, methods.Pointee(f.Want)
	from, fault := found.Open(&s.Context)
	if fault != status.OK || f.Class() != status.WrongType || f.InKey {
		return ""
	}
	to, text := shape.TypeOf(want), ""
	if j, isJSON := found.JSON(); from.Scalar == shape.Text && (!isJSON || j.Size() <= maxAdvised) {
		text = found.Text()
		text = strings.TrimSpace(text[:min(len(text), maxAdvised)])
	}
	word := strings.TrimLeft(text, "+-")
	switch isFloat := from.Scalar == shape.Float32 || from.Scalar == shape.Float64; {
	case to.IsTime && (from.Scalar.IsNumber() || word != "" && strings.Trim(word, "0123456789.") == "" && strings.Count(word, ".") < 2):
		return "a number is never a time, as its unit is unknown; read an int64, and call time.Unix or time.UnixMilli"
	case to.Unmarshals() || to.UnmarshalsJSON():
	case to.Bytes && from.Scalar == shape.Text:
		return "text is not bytes; for base64, read a string and call base64.StdEncoding.DecodeString"
	case want.Kind() == reflect.Slice && strings.Contains(text, ",") && text[0] != '[' && text[0] != '{':
		return "text is never split at commas; read a string and call strings.Split"
	case to.Scalar.IsNumber() && (strings.EqualFold(word, "nan") || strings.EqualFold(word, "inf") || strings.EqualFold(word, "infinity")):
		return "text must spell a finite number; for others, read a string and call strconv.ParseFloat"
	case to.Scalar == shape.Text && isFloat && f.Reason == convert.Mismatch && found.Float() != math.Trunc(found.Float()):
		return "if it is a version, quote it in the file: as a number, it has lost any zeros at its end"
	}
	return ""
}

// maxAdvised is how much text is looked at for advice.
const maxAdvised = 1 << 12
