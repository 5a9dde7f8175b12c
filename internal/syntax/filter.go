package syntax

import (
	"strings"

	"github.com/safe/safe/internal/number"
)

// An Op says what a Term is.
type Op uint8

// The terms that are true or false, then the others. A Query is both: as a test, it is
// true if it has a match.
const (
	Or Op = iota
	And
	Not
	Equal
	Less
	LessOrEqual
	Match
	Search
	Query
	Length
	Count
	Value
	String
	Number
	True
	False
	Null
)

// A Term is a part of a filter. The parser writes != with Not, and > with Less.
type Term struct {
	Op       Op
	Args     []*Term
	Text     string     // of a String, decoded, or of a Number
	Path     []Selector // of a Query
	Absolute bool       // the Query starts at $
}

// IsSingular reports whether t is a query that has at most one match.
func (t *Term) IsSingular() bool {
	for i := range t.Path {
		if t.Path[i].Branches() {
			return false
		}
	}
	return t.Op == Query
}

func (t *Term) isValue() bool { return t.Op > Query || t.IsSingular() }

// Each function below reads one production of RFC 9535, and returns nil at an error.

// filter reads "?" and a logical expression.
func (s *Scanner) filter(sel *Selector) bool {
	start := s.pos
	s.pos++
	sel.Kind, sel.Filter = Filter, s.nested(s.or)
	sel.Name = strings.TrimRight(s.text[start:s.pos], blanks)
	return sel.Filter != nil
}

func (s *Scanner) nested(production func() *Term) *Term {
	if s.depth++; s.depth > MaxNesting {
		s.exceed(s.pos-1, "filters and parentheses nest deeper than the limit of 64")
		return nil
	}
	defer func() { s.depth-- }()
	return production()
}

func (s *Scanner) or() *Term  { return s.joined(Or, "||", s.and) }
func (s *Scanner) and() *Term { return s.joined(And, "&&", s.basic) }

func (s *Scanner) joined(op Op, operator string, operand func() *Term) *Term {
	var args []*Term
	for more := true; more; more = s.operator(operator) {
		t := operand()
		if t == nil {
			return nil
		}
		args = append(args, t)
	}
	if len(args) == 1 {
		return args[0]
	}
	return &Term{Op: op, Args: args}
}

// operator moves past blanks, and then past text if that is next.
func (s *Scanner) operator(text string) bool {
	s.skipBlanks()
	found := strings.HasPrefix(s.text[s.pos:], text)
	if found {
		s.pos += len(text)
	}
	return found
}

func (s *Scanner) fail(offset int, reason string) *Term {
	s.expect(offset, reason)
	return nil
}

func not(t *Term) *Term {
	if t == nil {
		return nil
	}
	return &Term{Op: Not, Args: []*Term{t}}
}

// basic reads a test, a comparison, or an expression in parentheses.
func (s *Scanner) basic() *Term {
	negated := s.operator("!")
	var t *Term
	if s.operator("(") {
		if t = s.nested(s.or); t != nil && !s.operator(")") {
			return s.fail(s.pos, `expected an operator or ")"`+s.slip())
		}
	} else {
		start := s.pos
		if t = s.operand(); t == nil {
			return nil
		}
		if s.skipBlanks(); !negated && s.comparesNext() {
			return s.comparison(t, start)
		} else if t.Op > Query {
			return s.fail(s.pos, `expected a comparison, such as "==", as a value alone is no test`+s.slip())
		}
	}
	if negated {
		return not(t)
	}
	return t
}

func (s *Scanner) comparesNext() bool {
	rest := s.text[s.pos:]
	return s.peek() == '<' || s.peek() == '>' || strings.HasPrefix(rest, "==") || strings.HasPrefix(rest, "!=")
}

// comparison reads the operator and the operand after left, which is at start.
func (s *Scanner) comparison(left *Term, start int) *Term {
	if s.value(left, start) == nil {
		return nil
	}
	first := s.text[s.pos]
	s.pos++
	t := &Term{Op: Less}
	if s.accept('=') {
		t.Op = LessOrEqual
	}
	s.skipBlanks()
	start = s.pos
	right := s.value(s.operand(), start)
	if right == nil {
		return nil
	}
	switch t.Args = []*Term{left, right}; first {
	case '>':
		t.Args = []*Term{right, left}
	case '=':
		t.Op = Equal
	case '!':
		t.Op = Equal
		return not(t)
	}
	return t
}

// value returns t, which is at start, if it stands for one value.
func (s *Scanner) value(t *Term, start int) *Term {
	switch {
	case t == nil || t.isValue():
		return t
	case t.Op == Query:
		return s.fail(start, "expected a query that has at most one match: only names and indexes")
	}
	return s.fail(start, "expected a value, not a test")
}

// operand reads a query, a literal or a call.
func (s *Scanner) operand() *Term {
	start := s.pos
	switch c := s.peek(); {
	case c == '@' || c == '$':
		return s.query()
	case c == '"' || c == '\'':
		if text, ok := s.quoted(); ok {
			return &Term{Op: String, Text: text}
		}
		return nil
	case c == '-' || isDigit(c):
		s.pos = len(s.text) - len(strings.TrimLeft(s.text[start:], "0123456789+-.eE"))
		if _, ok := number.ParseDecimal(s.text[start:s.pos]); !ok {
			return s.fail(start, "expected a number as JSON writes it")
		}
		return &Term{Op: Number, Text: s.text[start:s.pos]}
	}

	word := s.text[start : start+shorthandLen(s.text[start:])]
	s.pos += len(word)
	switch {
	case word != "" && s.accept('('):
		return s.nested(func() *Term { return s.call(word, start) })
	case word == "true":
		return &Term{Op: True}
	case word == "false":
		return &Term{Op: False}
	case word == "null":
		return &Term{Op: Null}
	}
	s.pos = start
	hint := s.slip()
	if hint == "" && (word != "" || s.peek() == '.') {
		hint = `; a field starts with "@", as in @.name, and text is in quotes`
	}
	return s.fail(start, `expected "@", "$", a literal or a function`+hint)
}

// call reads the arguments of a function, whose name is at start.
func (s *Scanner) call(name string, start int) *Term {
	t, params := new(Term), 1
	switch name {
	case "length":
		t.Op = Length
	case "count":
		t.Op = Count
	case "value":
		t.Op = Value
	case "match":
		t.Op, params = Match, 2
	case "search":
		t.Op, params = Search, 2
	default:
		return s.fail(start, "expected the function length, count, value, match or search")
	}
	for i := range params {
		if i > 0 && !s.operator(",") {
			return s.fail(s.pos, `expected "," and a pattern`)
		}
		s.skipBlanks()
		start = s.pos
		arg := s.operand()
		if t.Op != Count && t.Op != Value {
			arg = s.value(arg, start)
		} else if arg != nil && arg.Op != Query {
			return s.fail(start, "expected a query")
		}
		if arg == nil || i > 0 && arg.Op == String && !s.constantPattern(arg.Text, start) {
			return nil
		}
		t.Args = append(t.Args, arg)
	}
	if !s.operator(")") {
		return s.fail(s.pos, `expected ")"`)
	}
	return t
}

// constantPattern checks the limits on a pattern. One that is not valid is no error: it
// matches nothing.
func (s *Scanner) constantPattern(text string, start int) bool {
	p := Translate(text)
	if s.patterns += p.Weight; p.Valid && (p.TooLarge || s.patterns > MaxPatternWeight) {
		return s.exceed(start, "the patterns are too large, or repeat something more than the limit of 1000 times")
	}
	s.BadPattern = s.BadPattern || !p.Valid
	return true
}

// query reads "@" or "$" and its segments, which are JSONPath and have limits of their own.
func (s *Scanner) query() *Term {
	t := &Term{Op: Query, Absolute: s.peek() == '$'}
	s.pos++
	s.Absolute = s.Absolute || t.Absolute
	outer := s.path
	s.path = path{notation: jsonPath, breadth: 1}
	for {
		if s.skipBlanks(); s.width == 0 && s.peek() != '.' && s.peek() != '[' {
			s.path = outer
			return t
		}
		t.Path = append(t.Path, Selector{})
		if !s.Next(&t.Path[len(t.Path)-1]) {
			return nil
		}
	}
}

// slip returns a hint if what is next is another language's way to say something.
func (s *Scanner) slip() string {
	rest := s.text[s.pos:]
	switch word := strings.ToLower(rest[:shorthandLen(rest)]); {
	case strings.HasPrefix(rest, "=~"):
		return `; for "=~", write match(@.name, 'pattern') or search(@.name, 'pattern')`
	case s.peek() == '=' && !strings.HasPrefix(rest, "=="):
		return `; to compare, write "=="`
	case word == "and" || s.peek() == '&':
		return `; for "and", write "&&"`
	case word == "or" || s.peek() == '|':
		return `; for "or", write "||"`
	case word == "not":
		return `; for "not", write "!"`
	case s.peek() == '-':
		return `; a name with a hyphen is in brackets, as in @['content-type']`
	}
	return ""
}
