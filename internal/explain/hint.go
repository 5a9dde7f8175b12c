package explain

import (
	"strings"

	"github.com/safe/safe/internal/fields"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/lax"
	"github.com/safe/safe/internal/search"
	"github.com/safe/safe/internal/shape"
	"github.com/safe/safe/internal/syntax"
	"github.com/safe/safe/internal/work"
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

// expressionHint returns a likely reason why some expression among steps finds nothing, or "".
func expressionHint(steps []search.Step) string {
	for i := range steps {
		if steps[i].Hint != "" {
			return steps[i].Hint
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
	if n, known := s.In.Len(); known && n <= lax.MaxHintKeys && t.Form(&s.In, keys.Entries) == shape.Map {
		children, _ := s.List(&s.In, t, keys.Entries)
		for i := range children.Len() {
			if sel := keyLabel(children.Key(i)); sel.Kind == syntax.Name {
				names = append(names, sel.Name)
			}
		}
	}
	return names
}
