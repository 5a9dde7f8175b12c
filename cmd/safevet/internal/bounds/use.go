package bounds

import (
	"fmt"
	"go/ast"
	"go/printer"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// This file checks each index and range against what is known, and words the reports.

// A use is an index or slice expression.
type use struct {
	expr     ast.Expr
	list     operand
	operands []*value // the list, and the index or the bounds
}

// An unprovenUse is a use that needs a length of which nothing is known, nor in doubt.
type unprovenUse struct {
	use
	needed, least int64
}

// checkIndex checks e, which is list[index].
func (w *walker) checkIndex(e *ast.IndexExpr, list, index *value) {
	u := use{e, operand{e.X, list}, []*value{list, index}}
	w.checkOffset(u, operand{e.Index, index})
	if !hasLength(w.info.TypeOf(e.X)) {
		return
	}
	switch i := index.number; {
	case i.isConstant():
		w.checkLength(u, i.offset+1)
	case i.base == list.number.base:
		w.checkLength(u, list.number.offset-i.offset) // It is len(list) less that.
	case list.comesFrom(match):
		w.checkLength(u, 1)
	default:
		w.checkGap(u, operand{e.Index, index}, 1)
	}
}

// checkRange checks e, which is list[lo:hi]. A bound that is left out is 0, or the list itself.
func (w *walker) checkRange(e *ast.SliceExpr, list, lo, hi *value) {
	u := use{e, operand{e.X, list}, []*value{list, lo, hi}}
	var bounds []operand
	if e.Low != nil {
		bounds = append(bounds, operand{e.Low, lo})
	}
	if e.High != nil {
		bounds = append(bounds, operand{e.High, hi})
	}
	for _, bound := range bounds {
		w.checkOffset(u, bound)
	}
	if !hasLength(w.info.TypeOf(e.X)) {
		return
	}

	var fromStart, fromEnd int64
	for _, bound := range bounds {
		switch n := bound.number; {
		case n.isConstant():
			fromStart = max(fromStart, n.offset)
		case n.base == list.number.base:
			fromEnd = max(fromEnd, list.number.offset-n.offset)
		default:
			w.checkGap(u, bound, 0)
		}
	}
	if lo.number.isConstant() {
		w.checkLength(u, fromStart+fromEnd) // s[1:len(s)-1] needs 2.
		return
	}
	w.checkLength(u, max(fromStart, fromEnd))
}

// checkLength checks a use that needs a list of at least that length.
func (w *walker) checkLength(u use, needed int64) {
	length := u.list.number
	known := w.spanOf(length)
	if !w.state.isReached || max(known.least, 0) >= needed {
		return
	}
	if !length.isConstant() {
		// What follows is reached only if the use has not panicked.
		defer func() { w.state = w.state.where(length, token.GEQ, needed) }()
	}
	if mayBeKnownSafe(u.list.value) {
		return
	}
	least := max(known.least, 0)
	if length.isConstant() {
		w.report(u, u.list.origin != nil, "panics", w.shortness(u, least), w.advice(u))
		return
	}

	f := w.state.factOf(length.base)
	isTested := f.isTested && !u.list.mayHaveChanged(length.base.id)
	switch {
	case length.base.partners != nil, f.isTested && !isTested:
		return
	case !length.base.isLength:
		return // The function has chosen the length, as by make.
	case length.base.isCarried && (!isTested || f.span.least == 0):
		return
	case u.list.comesFrom(decoded) && u.list.mayHaveChanged(1):
		return
	case u.list.origin != nil:
		w.report(u, true, "panics if "+u.list.origin.cause(needed-length.offset), w.shortness(u, least), w.advice(u))
	case isTested && (f.doubt+length.offset <= needed || known.most <= needed+2):
		w.report(u, true, "may panic, as the test before it is too weak", w.shortness(u, least), w.advice(u))
		// One report is enough for one test, on each way that leads on from it.
		w.state.facts = w.state.facts.with(f.subject.id, fact{subject: f.subject, span: f.span})
	default:
		w.report(u, false, "may panic", w.shortness(u, least), w.advice(u))
		length.base.unproven = append(length.base.unproven, unprovenUse{u, needed - length.offset, least})
	}
}

// reportUnproven is called where the function asks whether length is less than limit. If an
// earlier use has needed as much, that test comes too late.
func (w *walker) reportUnproven(length term, limit int64) {
	if length.isConstant() || !w.state.isReached {
		return
	}
	base := length.base
	least := w.state.factOf(base).span.least
	w.found.Work += len(base.unproven)
	base.unproven = slices.DeleteFunc(base.unproven, func(u unprovenUse) bool {
		isLate := limit-length.offset <= u.needed && u.needed <= least && !u.list.mayHaveChanged(base.id)
		if isLate {
			delete(w.found.Risks, u.expr)
			w.report(u.use, true, "may panic, as the test of the length comes after it", w.shortness(u.use, u.least), w.advice(u.use))
		}
		return isLate
	})
}

// checkGap checks a use whose index is a variable, and needs the length to be more than that by room.
// It reports only what the function has compared with the length, and not well enough.
func (w *walker) checkGap(u use, index operand, room int64) {
	gap, ok := w.gap(u.list.number, index.number)
	if !ok || !w.state.isReached {
		return
	}
	f := w.state.factOf(gap.base)
	least := f.span.least + gap.offset
	if least >= room {
		return
	}
	defer func() { w.state = w.state.where(gap, token.GEQ, room) }()

	if !f.isTested || f.span.least <= -far || gap.base.isObscure || w.mayBeLimited(u, index.value, room) {
		return
	}

	list := show(u.list.expr)
	known := show(index.expr) + " may be len(" + list + ")"
	if least < 0 {
		known += fmt.Sprint("+", -least)
	}
	w.report(u, true, "panics at the end of "+list, known, w.advice(u))
}

// mayBeLimited reports whether anything but its gap may keep the index of u that far below the length.
func (w *walker) mayBeLimited(u use, index *value, room int64) bool {
	lengths := w.spanOf(u.list.number)
	isOneOfFew := lengths.most < far && (lengths.holes != 0 || lengths.least == lengths.most)
	if isOneOfFew || w.spanOf(index.number).most+room <= lengths.least {
		return true
	}

	length, i := u.list.number.base, index.number.base
	isOtherLimit := func(partner *value) bool { return partner != length }
	isOtherLoop := func(partner *value) bool { return partner != i && partner.isCarried } // It may have tested each place.
	if slices.ContainsFunc(i.partners, isOtherLimit) || slices.ContainsFunc(length.partners, isOtherLoop) {
		return true
	}
	return u.list.mayHaveChanged(length.id) || mayBeKnownSafe(u.operands...)
}

// checkOffset checks a use whose index or bound may be the -1 of a search.
func (w *walker) checkOffset(u use, index operand) {
	base := index.number.base
	if !base.comesFrom(offset) || !w.state.isReached || !w.mayBeNegative(index.value, u.operands) {
		return
	}
	name := show(index.expr)
	known := fmt.Sprint(name, " may be ", w.least(index.value))
	advice := "test for -1, or use " + w.accessorFor(u)
	if _, isRange := u.expr.(*ast.SliceExpr); isRange && isBasic(w.info.TypeOf(u.list.expr), types.IsString) {
		advice = "test for -1, or use strings.Cut or safe.ByteRange"
	}
	w.report(u, true, "panics if "+base.origin.cause(0), known, advice)
	w.state = w.state.where(index.number, token.GEQ, 0)
}

// mayBeNegative reports whether nothing keeps v from being so, where it is used with those operands.
func (w *walker) mayBeNegative(v *value, operands []*value) bool {
	return w.least(v) < 0 && v.number.base.partners == nil && !mayBeKnownSafe(operands...)
}

// noteArguments records what is known of each argument of a call that is an offset, or a length less a constant.
func (w *walker) noteArguments(call *ast.CallExpr, args []*value) {
	if len(args) != len(call.Args) || !w.state.isReached {
		return
	}
	for i, v := range args {
		base := v.number.base
		if base == nil || !isBasic(w.info.TypeOf(call.Args[i]), types.IsInteger) {
			continue
		}
		switch {
		case base.comesFrom(offset) || base.comesFrom(groupIndex):
			w.found.Arguments[call.Args[i]] = Argument{base.origin.call, w.mayBeNegative(v, args)}
		case base.isLength && !base.isCarried && v.number.offset < 0:
			w.found.Arguments[call.Args[i]] = Argument{nil, w.mayBeNegative(v, args)}
		}
	}
}

// report records a risk. Its message says when the use panics, what is known, and what to write.
func (w *walker) report(u use, isLikely bool, when, known, advice string) {
	if w.found.Risks[u.expr] == nil {
		w.found.Risks[u.expr] = &Risk{show(u.expr) + " " + when + ": " + known + "; " + advice, isLikely}
	}
}

// show returns e as gofmt writes it or, if it is long, with its literals left out.
func show(e ast.Expr) string {
	const longest = 80
	var text strings.Builder
	if e.End()-e.Pos() > longest || printer.Fprint(&text, token.NewFileSet(), e) != nil || strings.Contains(text.String(), "\n") {
		return types.ExprString(e)
	}
	return text.String()
}

// shortness says that the list of u may have no more than that length.
func (w *walker) shortness(u use, length int64) string {
	list := show(u.list.expr)
	unit := "element"
	if isText(w.info.TypeOf(u.list.expr)) {
		unit = "byte"
	}
	switch length {
	case 0:
		return list + " may be empty"
	case 1:
		return list + " may have 1 " + unit
	}
	return fmt.Sprint(list, " may have ", length, " ", unit, "s")
}

// advice says what to write for a use whose list may be too short.
func (w *walker) advice(u use) string {
	advice := "test len(" + show(u.list.expr) + "), or use "
	if from := u.list.origin; from != nil && from.instead != "" && u.operands[1].number == (term{offset: 1}) {
		advice += from.instead + " or "
	}
	return advice + w.accessorFor(u)
}

// accessorFor returns the function of package safe that does what u does.
func (w *walker) accessorFor(u use) string {
	isString := isBasic(w.info.TypeOf(u.list.expr), types.IsString)
	_, isRange := u.expr.(*ast.SliceExpr)
	isFromEnd := u.operands[1].number.base != nil && u.operands[1].number.base == u.list.number.base
	switch {
	case isRange && isString:
		return "safe.ByteRange"
	case isRange:
		return "safe.GetRange"
	case isString:
		return "safe.RuneAt"
	case isFromEnd:
		return "safe.At"
	}
	return "safe.Get"
}
