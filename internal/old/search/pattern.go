package search

import (
	"regexp"

	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/syntax"
)

// What a pattern costs.
const (
	costCompile   = 200
	costWeight    = 32
	sizesInUnit   = 3  // for each byte of the text
	patternsKnown = 16 // the most patterns from the data that one read keeps
)

// A pattern is a compiled I-Regexp. It holds a function and not a Regexp, so that the
// type Search does not link package regexp.
type pattern struct {
	matches func(string) bool // nil if the pattern is not valid
	size    int
}

// A patternKey is the text of a pattern, and whether it must match all of a text.
type patternKey struct {
	text  string
	whole bool
}

func compile(p syntax.Pattern, whole bool) pattern {
	if whole {
		p.Text = `\A(?:` + p.Text + `)\z`
	}
	if p.Valid {
		if re, err := regexp.Compile(p.Text); err == nil {
			return pattern{re.MatchString, p.Size}
		}
	}
	return pattern{}
}

// patternTest returns the test that a call of match or search is.
func patternTest(t *syntax.Term) test {
	subject, whole := textOf(t.Args[0]), t.Op == syntax.Match
	if t.Args[1].Op == syntax.String {
		p := compile(syntax.Translate(t.Args[1].Text), whole)
		return func(s *Search, v shape.Value) bool { return s.matches(p, subject(s, v, &s.room()[0])) }
	}
	source := textOf(t.Args[1])
	return func(s *Search, v shape.Value) bool {
		room := s.room()
		x, y := subject(s, v, &room[0]), source(s, v, &room[1])
		var p pattern
		if x.sort == text && y.sort == text {
			p = s.pattern(y, whole)
		}
		return s.matches(p, x)
	}
}

// textOf returns the operand for an argument that must be text.
func textOf(t *syntax.Term) operand {
	arg := operandOf(t)
	return func(s *Search, v shape.Value, room *item) *item {
		x := arg(s, v, room)
		if x.isPair() {
			*x = s.pairValue(*x)
		}
		return s.argument(x)
	}
}

func (s *Search) matches(p pattern, x *item) bool {
	if s.Term(); x.sort != text || p.matches == nil {
		return false
	}
	perByte := 1 + p.size/sizesInUnit
	if s.Spend(costCompare + p.size); len(x.text) <= shortText {
		s.SpendShared(int64(len(x.text) * perByte))
	} else {
		s.SpendEach(len(x.text), perByte)
	}
	return s.weigh(x) && p.matches(x.text)
}

// pattern compiles a pattern that is in the data.
func (s *Search) pattern(x *item, whole bool) pattern {
	key := patternKey{x.text, whole}
	if !s.scan(x, 1) {
		return pattern{}
	}
	p, known := s.patterns[key]
	if known {
		return p
	}
	translated := syntax.Translate(key.text)
	if translated.Valid && translated.TooLarge {
		s.halt(status.TooMuch)
	}
	if s.Spend(costCompile + costWeight*translated.Weight); !s.scan(x, costCompare) {
		return pattern{}
	}
	if s.patterns == nil || len(s.patterns) == patternsKnown {
		s.patterns = map[patternKey]pattern{}
	}
	p = compile(translated, key.whole)
	s.patterns[key] = p
	return p
}
