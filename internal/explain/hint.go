package explain

import (
	"strings"

	"github.com/safe/safe/internal/fields"
	"github.com/safe/safe/internal/search"
	"github.com/safe/safe/internal/shape"
	"github.com/safe/safe/internal/syntax"
)

const bytesHint = " (if the bytes are a document, decode them first)"

// A hint is worth little work, and no look through more than maxKeys keys.
var hintBudget = shape.Budget{Fixed: 1 << 16, Grace: 1 << 16}

const maxKeys = 256

// stepHint returns a likely cause of the failure of sel on s.In, whose type is t, or "".
func stepHint(s *search.Search, t *shape.Type, sel *syntax.Selector, literal bool) string {
	if t.Bytes {
		return bytesHint
	}
	if sel.Name != "" && sel.Kind != syntax.Key {
		for _, name := range namesIn(s, t, literal) {
			if strings.EqualFold(name, sel.Name) {
				return " (did you mean " + syntax.Quote(name) + "?)"
			}
		}
		if literal && (strings.ContainsAny(sel.Name, ".[") || strings.HasPrefix(sel.Name, "/")) {
			return " (a string step is one key; for a path, use Query or Parse)"
		}
	}
	return ""
}

// namesIn returns, sorted, the string keys of a map or the names of a struct.
func namesIn(s *search.Search, t *shape.Type, trusted bool) (names []string) {
	if table := t.Fields(); table != nil {
		if trusted {
			return table.Names(fields.All)
		}
		return table.Names(fields.Public)
	}
	if n, known := s.In.Len(); known && n <= maxKeys && t.Form(&s.In, 0) == shape.Map {
		children, _ := s.List(&s.In, t, 0)
		for i := range children.Len() {
			if sel := keyLabel(children.Key(i)); sel.Kind == syntax.Name {
				names = append(names, sel.Name)
			}
		}
	}
	return names
}
