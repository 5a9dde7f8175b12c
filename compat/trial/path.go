package trial

import (
	"strconv"
	"strings"

	"github.com/safe/safe"
)

// A path is the steps that the library is given.
type path struct {
	steps []any
	query string // the whole path as text, if it is one expression
}

// path spells a walk as steps. It may change the notation on the way.
func (m *maker) path(w walk) path {
	m.noteTraits(w)

	var p path
	for moves := w.moves; len(moves) > 0; {
		n := len(moves)
		if m.oneIn(3) {
			n = 1 + m.IntN(n)
		}
		p.steps = append(p.steps, m.spell(moves[:n])...)
		moves = moves[n:]
	}

	if len(p.steps) == 1 {
		if e, ok := p.steps[0].(*safe.Expr); ok {
			p.query = e.String()
		}
	}
	return p
}

// spell returns steps for the moves, in one notation.
func (m *maker) spell(moves []move) []any {
	steps := make([]any, len(moves))
	tokens := make([]string, 0, len(moves))
	for i, move := range moves {
		steps[i] = move.step
		if token, ok := tokenFor(move.step); ok {
			tokens = append(tokens, token)
		}
	}
	allTokens := len(tokens) == len(moves)

	switch choice := m.IntN(12); {
	case choice < 3:
		return steps
	case choice == 3:
		return []any{steps}
	case choice == 4 && allTokens:
		return []any{tokens}
	case choice == 5 && allTokens:
		return []any{safe.MustParse(jsonPointer(tokens))}
	}

	e := safe.MustParse(m.expression(moves))
	if m.oneIn(10) {
		return []any{*e}
	}
	return []any{e}
}

// tokenFor returns a step as text, if it is a string or an int.
func tokenFor(step any) (string, bool) {
	switch step := step.(type) {
	case string:
		return strings.ToValidUTF8(step, "\ufffd"), true
	case int:
		return strconv.Itoa(step), true
	}
	return "", false
}

func jsonPointer(tokens []string) string {
	escape := strings.NewReplacer("~", "~0", "/", "~1")
	var text string
	for _, token := range tokens {
		text += "/" + escape.Replace(token)
	}
	return text
}
