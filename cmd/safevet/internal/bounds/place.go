package bounds

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// This file has variables and their parts, and what is stored in them.

// A place is a variable, or a part of a value: a field, an element, what a pointer points to,
// or what a call gives. To read a place twice gives one value, unless it has been assigned to.
//
// A struct and a pointer to it are one value, with the same parts.
type place struct {
	id       int
	isLength bool
	initial  *value // what a part holds until it is assigned to; nil for a local variable
	isShared bool   // it is a variable that a closure or a pointer may change at any time
}

// A placeKey tells one place from the others. Of the fields after owner, one is set.
type placeKey struct {
	owner *value // nil for a local variable

	object types.Object // a variable, a field or a function
	index  term         // an integer, or the value of any other key
	name   string       // any other part
}

// variable returns the place of a local variable.
func (w *walker) variable(object types.Object) *place {
	p, _ := w.placeFor(placeKey{object: object}, object.Type())
	return p
}

// part returns the place, of type t, that key names in its owner.
func (w *walker) part(key placeKey, t types.Type) (p *place, isNew bool) {
	p, isNew = w.placeFor(key, t)
	if isNew {
		p.initial = w.unknown(t)
		p.initial.container = key.owner
	}
	return p, isNew
}

func (w *walker) placeFor(key placeKey, t types.Type) (p *place, isNew bool) {
	p, ok := w.places[key]
	if !ok {
		w.nextID++
		p = &place{id: w.nextID, isLength: hasLength(t)}
		w.places[key] = p
	}
	return p, !ok
}

// member is part for a field or an element, which may have the origin of its owner.
func (w *walker) member(key placeKey, t types.Type) *place {
	p, isNew := w.part(key, t)
	if isNew {
		w.adopt(key.owner, p.initial)
	}
	return p
}

// adopt makes the new value v a field or an element of owner.
func (w *walker) adopt(owner, v *value) {
	v.container = owner
	if owner.origin != nil && owner.origin.element != nil {
		owner.origin.element(v)
	}
}

// unboxed returns what the interface boxed holds, as a t.
func (w *walker) unboxed(boxed *value, t types.Type) *value {
	return w.load(w.member(placeKey{owner: boxed, name: t.String()}, t))
}

// keyOf returns what stands for v, which is of type t, in a placeKey.
func keyOf(v *value, t types.Type) term {
	if isBasic(t, types.IsInteger) {
		return v.number
	}
	return term{base: v}
}

// load returns the value in p.
func (w *walker) load(p *place) *value {
	v := cmp.Or(w.state.bindings.get(p.id).value, p.initial)
	if v != nil && !p.isShared {
		return v
	}
	v = w.obscure(nil)
	v.isLength = p.isLength
	v.initial.span = anyInteger
	return v
}

func (w *walker) bind(p *place, v *value) {
	if w.state.isReached {
		w.state.bindings = w.state.bindings.with(p.id, binding{p, v})
	}
}

// forget is called if p has been assigned to in only one of two branches. A local variable is then
// out of scope, and a part may or may not hold what it did.
func (p *place) forget() {
	if p.initial != nil {
		p.initial.isObscure = true
	}
}

// placeOf returns the place that e stands for, or nil if it is none. It evaluates the operands of e.
func (w *walker) placeOf(e ast.Expr) *place {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		return w.named(e)
	case *ast.SelectorExpr:
		selection := w.info.Selections[e]
		if selection == nil {
			return w.named(e.Sel)
		}
		return w.member(placeKey{owner: w.eval(e.X), object: selection.Obj()}, selection.Type())
	case *ast.StarExpr:
		return w.member(placeKey{owner: w.eval(e.X), name: "*"}, w.info.TypeOf(e))
	case *ast.IndexExpr:
		return w.element(e)
	}
	return nil
}

// named returns the place of the variable that name stands for, or nil if it is none.
func (w *walker) named(name *ast.Ident) *place {
	variable, ok := w.info.ObjectOf(name).(*types.Var)
	if !ok {
		return nil
	}
	if variable.Kind() != types.PackageVar {
		return w.variable(variable)
	}
	p, isNew := w.part(placeKey{owner: w.globals, object: variable}, variable.Type())
	if isNew {
		w.describeGlobal(variable, p.initial)
	}
	return p
}

// element checks the index in e, and returns the place of the element.
func (w *walker) element(e *ast.IndexExpr) *place {
	t := w.info.TypeOf(e.X)
	if _, isInstance := t.Underlying().(*types.Signature); isInstance {
		return nil
	}
	owner, index := w.eval(e.X), w.eval(e.Index)
	key := placeKey{owner: owner, index: keyOf(index, w.info.TypeOf(e.Index))}

	m, isMap := t.Underlying().(*types.Map)
	if !isMap {
		w.checkIndex(e, owner, index)
		return w.member(key, firstOf(w.info.TypeOf(e)))
	}
	_, isKnown := w.places[key]
	p := w.member(key, m.Elem())
	if !isKnown {
		p.initial.inputs = []*value{index} // To find a key in a map is a test of the key.
		w.describeEntry(e, p.initial)
	}
	return p
}

// store assigns v to target, which may be nil or the blank identifier.
func (w *walker) store(target ast.Expr, v *value) {
	if p := w.placeOf(target); p != nil {
		w.bind(p, v)
	}
}

func (w *walker) declare(decl *ast.GenDecl) {
	if decl.Tok != token.VAR {
		return
	}
	for _, spec := range decl.Specs {
		spec := spec.(*ast.ValueSpec)
		values := w.evalFor(len(spec.Names), spec.Values)
		for i, name := range spec.Names {
			if values == nil {
				w.store(name, w.zero(w.info.TypeOf(name)))
				continue
			}
			w.store(name, w.convert(values[i], spec.Values[min(i, len(spec.Values)-1)], w.info.TypeOf(name)))
		}
	}
}

func (w *walker) assignment(s *ast.AssignStmt) {
	if s.Tok != token.ASSIGN && s.Tok != token.DEFINE {
		x, y := w.eval(s.Lhs[0]), w.eval(s.Rhs[0])
		op := s.Tok - token.ADD_ASSIGN + token.ADD
		w.store(s.Lhs[0], w.arithmetic(x, op, y, w.info.TypeOf(s.Lhs[0])))
		return
	}

	values := w.evalFor(len(s.Lhs), s.Rhs)
	// As in Go, all the operands are evaluated before anything is stored.
	targets := make([]*place, len(s.Lhs))
	for i, target := range s.Lhs {
		targets[i] = w.placeOf(target)
	}
	for i, p := range targets {
		if p != nil {
			w.bind(p, w.convert(values[i], s.Rhs[min(i, len(s.Rhs)-1)], w.info.TypeOf(s.Lhs[i])))
		}
	}
}

func (w *walker) step(s *ast.IncDecStmt) {
	op := token.ADD
	if s.Tok == token.DEC {
		op = token.SUB
	}
	one := w.numbered(term{offset: 1})
	w.store(s.X, w.arithmetic(w.eval(s.X), op, one, w.info.TypeOf(s.X)))
}

// A write is an expression that is assigned to, or whose address is taken.
type write struct {
	target   ast.Expr
	isAppend bool // it is x in x = append(x, ...)
}

// writesIn returns the writes to variables and their fields in node, in the order of its text.
func writesIn(node ast.Node) []write {
	var writes []write
	for node := range ast.Preorder(node) {
		switch node := node.(type) {
		case *ast.AssignStmt:
			for _, target := range node.Lhs {
				writes = append(writes, write{target, len(node.Lhs) == 1 && appendsTo(node.Rhs[0], target)})
			}
		case *ast.IncDecStmt:
			writes = append(writes, write{target: node.X})
		case *ast.RangeStmt:
			writes = append(writes, write{target: node.Key}, write{target: node.Value})
		case *ast.UnaryExpr:
			if node.Op == token.AND {
				writes = append(writes, write{target: node.X})
			}
		}
	}
	writes = slices.DeleteFunc(writes, func(w write) bool { return rootOf(w.target) == nil })
	slices.SortFunc(writes, func(a, b write) int { return cmp.Compare(a.target.Pos(), b.target.Pos()) })
	return writes
}

// appendsTo reports whether e is a call of append on list.
func appendsTo(e, list ast.Expr) bool {
	call, ok := e.(*ast.CallExpr)
	if !ok || len(call.Args) == 0 {
		return false
	}
	name, ok := call.Fun.(*ast.Ident)
	return ok && name.Name == "append" && types.ExprString(call.Args[0]) == types.ExprString(list)
}

// rootOf returns the variable that e is, or is a field of or behind, or else nil.
func rootOf(e ast.Expr) *ast.Ident {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		return e
	case *ast.SelectorExpr:
		return rootOf(e.X)
	case *ast.StarExpr:
		return rootOf(e.X)
	}
	return nil
}

// A change is all the writes to one place in a part of the function.
type change struct {
	place     *place
	typ       types.Type
	onlyGrows bool
}

// changesBetween returns the changes between two positions, to the places that are not declared there.
func (w *walker) changesBetween(from, to token.Pos) []*change {
	first, _ := slices.BinarySearchFunc(w.writes, from, func(w write, pos token.Pos) int { return cmp.Compare(w.target.Pos(), pos) })
	var changes []*change
	byPlace := map[*place]*change{}
	for _, write := range w.writes[first:] {
		if write.target.Pos() >= to || w.isTired() {
			break
		}
		w.found.Work++
		root := w.info.ObjectOf(rootOf(write.target))
		if root == nil || from <= root.Pos() && root.Pos() < to {
			continue
		}
		p := w.placeOf(write.target)
		if p == nil {
			continue
		}
		if byPlace[p] == nil {
			byPlace[p] = &change{p, w.info.TypeOf(write.target), true}
			changes = append(changes, byPlace[p])
		}
		byPlace[p].onlyGrows = byPlace[p].onlyGrows && write.isAppend
	}
	return changes
}

// carry gives a new value to each place that a loop writes, which is between the two positions.
// If the loop is a range, it is over ranged.
func (w *walker) carry(from, to token.Pos, ranged *value) {
	for _, c := range w.changesBetween(from, to) {
		before := w.load(c.place)
		v := w.unknown(c.typ, before)
		v.isOpaque = false // What was tested before the loop may hold in every round.
		v.isCarried = true
		if ranged != nil {
			v.inputs = append(v.inputs, ranged) // It may be a flag or a count that tells what the loop has found.
		}
		// Of a list that collects, no more can be known than at its start, unless the loop surely has a round.
		if c.onlyGrows && ranged != nil && w.least(ranged) <= 0 {
			v.initial.span = atLeast(max(w.least(before), 0))
			v.isCarried = false
		}
		w.bind(c.place, v)
	}
}
