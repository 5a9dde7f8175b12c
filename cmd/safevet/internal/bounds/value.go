package bounds

import (
	"go/ast"
	"go/types"
	"regexp"
	"slices"
)

// A value is the result of an expression. A variable may be given another value, but a value
// never changes, so a fact about it holds wherever the test that showed it has been passed.
//
// Each value has a number, which is what tests narrow: an integer itself, the length of a string
// or a slice, and for anything else 0 if it is false or nil.
type value struct {
	id     int // higher for a later value
	number term

	// The next group is for a value that is the base of its own number.
	initial  fact         // what is known before any test
	floor    func() int64 // if not nil, a least number that follows from the facts about other values
	isLength bool
	countIn  *value // for a count of bytes, the length of the text
	ifZero   []fact // what follows if the number is 0
	ifOther  []fact
	partners []*value      // the numbers that it has been compared with, other than constants
	unproven []unprovenUse // the uses that a later test may show to be in doubt
	joins    []*join       // those in whose branches it has differed

	origin       *origin  // nil if nothing is known of it
	inputs       []*value // what it was made from
	container    *value   // what it is a field, an element or a property of
	isUnderstood bool     // all that a test of it shows of its inputs is in ifZero and ifOther
	isOpaque     bool     // the way in which it was made from its inputs is not understood

	testedVia []*value // values that were made from it, and have been tested
	isObscure bool     // the function may know anything of it
	isCarried bool     // it is from an earlier round of a loop, whose facts are lost
	lentAt    int      // the last id before the latest call that may have changed its parts

	text       *string        // for a constant string
	counts     []count        // for a text, how often it has each byte that tests have looked for
	isTrimmed  bool           // it is a text with no white space at its ends
	isNilEmpty bool           // it is a slice that is nil just if it is empty
	pattern    *regexp.Regexp // for a regexp that was compiled from a constant
	body       *ast.BlockStmt // for a function literal
}

// A term is the number of base plus a constant, or just that constant if base is nil.
type term struct {
	base   *value
	offset int64
}

func (t term) plus(n int64) term { return term{t.base, t.offset + n} }
func (t term) isConstant() bool  { return t.base == nil }

// An origin says where a value comes from, if that makes a panic likely.
type origin struct {
	kind originKind
	call *ast.CallExpr // for an offset or the index of a group

	// cause says when a value from there has fewer elements than are needed, as in `s has no "="`.
	cause func(needed int64) string

	// instead names a function of the standard library that may serve in place of the call.
	instead string

	// element, if it is not nil, is told of each new element of the value.
	element func(*value)
}

type originKind uint8

const (
	pieces      originKind = iota + 1 // a list whose length the input decides
	match                             // the same, where the length is 0 or fixed
	outsideText                       // a string or bytes
	decoded                           // any part of a variable that a decoder has filled
	offset                            // the result of a search, which may be -1
	groupIndex                        // the same, but only if the program is wrong
)

func (v *value) comesFrom(kind originKind) bool {
	return v != nil && v.origin != nil && v.origin.kind == kind
}

// newValue returns a value whose number is in that span.
func (w *walker) newValue(s span, inputs ...*value) *value {
	w.nextID++
	v := &value{id: w.nextID, inputs: inputs}
	v.number.base = v
	v.initial = fact{subject: v, span: s}
	return v
}

// numbered returns a value whose number is that of another, but for a constant.
func (w *walker) numbered(number term, inputs ...*value) *value {
	v := w.newValue(anyInteger, inputs...)
	v.number = number
	return v
}

// newLength returns a string or a slice of at least that length.
func (w *walker) newLength(least int64, inputs ...*value) *value {
	v := w.newValue(atLeast(max(least, 0)), inputs...)
	v.isLength = true
	return v
}

// unknown returns a value of type t that has somehow been made from the inputs.
func (w *walker) unknown(t types.Type, inputs ...*value) *value {
	v := w.newValue(anyLength, inputs...)
	v.isOpaque = true
	v.isLength = hasLength(t)
	if isBasic(t, types.IsInteger) && !isBasic(t, types.IsUnsigned) {
		v.initial.span = anyInteger
	}
	return v
}

// obscure is unknown for a value of which the function is likely to know more.
func (w *walker) obscure(t types.Type, inputs ...*value) *value {
	v := w.unknown(t, inputs...)
	v.isObscure = true
	return v
}

// maxRelatives limits each list of related values, and so the work for one use or test.
const maxRelatives = 8

// noteTest records that v has been tested. That may have shown something of all that it was made from.
func (v *value) noteTest() {
	v.noteTestVia(v)
}

func (v *value) noteTestVia(tested *value) {
	for _, input := range v.inputs {
		if input.isConstant() || len(input.testedVia) > maxRelatives || slices.Contains(input.testedVia, tested) {
			continue
		}
		input.testedVia = append(input.testedVia, tested)
		input.noteTestVia(tested)
	}
}

func (v *value) isConstant() bool {
	return v.number.isConstant() && v.inputs == nil
}

// family returns the values, and all that they are parts of, or were made from in a known way.
// It reports false if those are too many.
func family(values ...*value) ([]*value, bool) {
	const maxFamily = 8 * maxRelatives
	var all []*value
	for len(values) > 0 && len(all) < maxFamily {
		v := values[0]
		values = values[1:]
		if v == nil || slices.Contains(all, v) {
			continue
		}
		all = append(all, v)
		values = append(values, v.number.base, v.container)
		if !v.isOpaque {
			values = append(values, v.inputs...)
		}
	}
	return all, len(values) == 0
}

// mayBeKnownSafe reports whether one of the values, or what it was made from, has been tested in
// a way that is not understood. The test of a member of their family is understood.
func mayBeKnownSafe(values ...*value) bool {
	all, ok := family(values...)
	if !ok {
		return true
	}
	isStranger := func(v *value) bool { return !slices.Contains(all, v) }
	return slices.ContainsFunc(all, func(v *value) bool {
		return v.isObscure || len(v.testedVia) > maxRelatives || slices.ContainsFunc(v.testedVia, isStranger)
	})
}

// mayHaveChanged reports whether v is a part of something that has been lent to a call since
// that id was given out.
func (v *value) mayHaveChanged(since int) bool {
	for range maxRelatives {
		v = v.container
		if v == nil {
			return false
		}
		if v.lentAt >= since {
			return true
		}
	}
	return true
}
