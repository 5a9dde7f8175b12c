package bounds

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// This file walks statements.

// A walker holds the state of the check of one declaration.
type walker struct {
	*Package
	state  state
	nextID int

	places    map[placeKey]*place
	globals   *value            // what the variables of packages are parts of
	constants map[string]*value // the strings
	writes    []write           // all that the declaration assigns to, in the order of its text

	bodies  []*ast.BlockStmt        // of the functions that the walk is in, with the innermost last
	jumps   jumps                   // in the innermost function
	excused map[*ast.BlockStmt]bool // the functions in which nothing is reported

	found   Findings
	maxWork int
}

// jumps holds the states that are on their way to another statement.
type jumps struct {
	breakable []*breakable // from the outermost to the innermost
	toLabel   map[types.Object][]state
	lastGoto  map[types.Object]token.Pos
}

// A breakable is a loop, a switch or a select that the walk is in.
type breakable struct {
	label  types.Object
	isLoop bool
	exits  []state // of its break statements, and of the ends of its clauses
	rounds []state // of its continue statements
}

func newWalker(p *Package, decl ast.Decl) *walker {
	w := &walker{
		Package:   p,
		state:     state{isReached: true},
		places:    map[placeKey]*place{},
		constants: map[string]*value{},
		excused:   map[*ast.BlockStmt]bool{},
		writes:    writesIn(decl),
		found:     Findings{Risks: map[ast.Expr]*Risk{}, Arguments: map[ast.Expr]Argument{}},
		maxWork:   10_000 + 8*int(decl.End()-decl.Pos()),
	}
	w.globals = w.newValue(anyLength)
	w.jumps.lastGoto = p.lastGotos(decl)
	return w
}

// isTired reports whether the check is to give up on the rest of the declaration. Real code needs
// a small part of the work that is allowed, but thousands of nested branches could take quadratic time.
func (w *walker) isTired() bool {
	return w.found.Work > w.maxWork
}

// lastGotos returns the position of the last goto to each label in decl.
func (p *Package) lastGotos(decl ast.Decl) map[types.Object]token.Pos {
	last := map[types.Object]token.Pos{}
	for node := range ast.Preorder(decl) {
		if branch, ok := node.(*ast.BranchStmt); ok && branch.Tok == token.GOTO {
			last[p.info.Uses[branch.Label]] = branch.Pos()
		}
	}
	return last
}

// function walks the body of a function, and then goes back to the state before it.
func (w *walker) function(receiver *ast.FieldList, signature *ast.FuncType, body *ast.BlockStmt) {
	before, outer := w.state, w.jumps
	w.jumps = jumps{toLabel: map[types.Object][]state{}, lastGoto: outer.lastGoto}

	for _, list := range []*ast.FieldList{receiver, signature.Params, signature.Results} {
		if list == nil {
			continue
		}
		for _, field := range list.List {
			for _, name := range field.Names {
				w.store(name, w.unknown(w.info.TypeOf(name)))
			}
		}
	}
	w.bodies = append(w.bodies, body)
	w.statements(body.List)
	w.bodies = w.bodies[:len(w.bodies)-1]

	w.state, w.jumps = before, outer
}

// noteRecover is called at a call of recover, which shows that the function around the one that
// it is in expects a panic.
func (w *walker) noteRecover() {
	if n := len(w.bodies); n > 1 {
		w.excused[w.bodies[n-2]] = true
	}
}

func (w *walker) statements(list []ast.Stmt) {
	for _, s := range list {
		w.statement(s, nil)
	}
}

// statement walks s, which may be nil, and may have a label.
func (w *walker) statement(s ast.Stmt, label types.Object) {
	w.found.Work++
	if labeled, ok := s.(*ast.LabeledStmt); ok {
		w.labeled(labeled)
		return
	}
	if !w.state.isReached || w.isTired() {
		return
	}

	switch s := s.(type) {
	case *ast.BlockStmt:
		w.statements(s.List)
	case *ast.DeclStmt:
		w.declare(s.Decl.(*ast.GenDecl))
	case *ast.AssignStmt:
		w.assignment(s)
	case *ast.IncDecStmt:
		w.step(s)
	case *ast.ExprStmt:
		w.eval(s.X)
	case *ast.SendStmt:
		w.evalAll([]ast.Expr{s.Chan, s.Value})
	case *ast.GoStmt:
		w.later(s.Call)
	case *ast.DeferStmt:
		w.later(s.Call)
	case *ast.ReturnStmt:
		w.evalAll(s.Results)
		w.state = state{}
	case *ast.BranchStmt:
		w.jump(s)
	case *ast.IfStmt:
		w.ifStatement(s)
	case *ast.ForStmt:
		w.forLoop(s, label)
	case *ast.RangeStmt:
		w.rangeLoop(s, label)
	case *ast.SwitchStmt:
		w.switchStatement(s, label)
	case *ast.TypeSwitchStmt:
		w.typeSwitch(s, label)
	case *ast.SelectStmt:
		w.selectStatement(s, label)
	}
}

func (w *walker) labeled(s *ast.LabeledStmt) {
	label := w.info.Defs[s.Label]
	w.state = w.joinAll(append(w.jumps.toLabel[label], w.state))
	if last := w.jumps.lastGoto[label]; last > s.Pos() {
		w.carry(s.Pos(), last, nil) // It is a loop.
	}
	w.statement(s.Stmt, label)
}

func (w *walker) jump(s *ast.BranchStmt) {
	label := w.info.Uses[s.Label]
	switch s.Tok {
	case token.FALLTHROUGH:
		return // See switchStatement.
	case token.GOTO:
		w.jumps.toLabel[label] = append(w.jumps.toLabel[label], w.state)
	case token.BREAK:
		target := w.target(label, func(*breakable) bool { return true })
		target.exits = append(target.exits, w.state)
	case token.CONTINUE:
		target := w.target(label, func(b *breakable) bool { return b.isLoop })
		target.rounds = append(target.rounds, w.state)
	}
	w.state = state{}
}

// target returns the statement with that label or, if that is nil, the innermost that suits.
func (w *walker) target(label types.Object, suits func(*breakable) bool) *breakable {
	for _, b := range slices.Backward(w.jumps.breakable) {
		w.found.Work++
		if label == nil && suits(b) || label != nil && b.label == label {
			return b
		}
	}
	return new(breakable) // The code does not compile.
}

// enter begins a statement that break can end.
func (w *walker) enter(label types.Object, isLoop bool) *breakable {
	b := &breakable{label: label, isLoop: isLoop}
	w.jumps.breakable = append(w.jumps.breakable, b)
	return b
}

// leave ends the statement that enter has last begun, and joins its exits.
func (w *walker) leave() {
	last := len(w.jumps.breakable) - 1
	w.state = w.joinAll(w.jumps.breakable[last].exits)
	w.jumps.breakable = w.jumps.breakable[:last]
}

func (w *walker) ifStatement(s *ast.IfStmt) {
	w.statement(s.Init, nil)
	yes, no := w.condition(s.Cond)

	w.state = yes
	w.statement(s.Body, nil)
	yes = w.state

	w.state = no
	w.statement(s.Else, nil)
	w.state = w.join(yes, w.state)
}

// forLoop walks the loop once. That stands for every round, as what the loop changes is unknown at its top.
func (w *walker) forLoop(s *ast.ForStmt, label types.Object) {
	w.statement(s.Init, nil)
	from := s.Body.Pos()
	if s.Post != nil {
		from = s.Post.Pos()
	}
	w.carry(from, s.End(), nil)

	loop := w.enter(label, true)
	if s.Cond != nil {
		yes, no := w.condition(s.Cond)
		loop.exits = append(loop.exits, no)
		w.state = yes
	}
	w.statement(s.Body, nil)
	w.state = w.joinAll(append(loop.rounds, w.state))
	w.statement(s.Post, nil)
	w.leave()
}

func (w *walker) rangeLoop(s *ast.RangeStmt, label types.Object) {
	ranged := w.eval(s.X)
	w.carry(s.Pos(), s.End(), ranged)

	loop := w.enter(label, true)
	loop.exits = append(loop.exits, w.state)
	key, element := w.rangeValues(s, ranged)
	w.store(s.Key, key)
	w.store(s.Value, element)
	w.statement(s.Body, nil)
	w.leave()
}

// rangeValues returns the values for the two variables of a loop over ranged, and notes what they tell of that.
func (w *walker) rangeValues(s *ast.RangeStmt, ranged *value) (key, element *value) {
	t := w.info.TypeOf(s.X)
	key = w.unknown(w.info.TypeOf(s.Key))
	element = w.unknown(w.info.TypeOf(s.Value))
	if _, isSequence := t.Underlying().(*types.Signature); isSequence {
		element = key
	}
	w.adopt(ranged, element)

	if hasLength(t) || isBasic(t, types.IsInteger) {
		key.initial.span = anyLength
		w.state = w.state.where(ranged.number, token.GTR, 0)
		if gap, ok := w.gap(ranged.number, key.number); ok {
			w.state = w.state.where(gap, token.GTR, 0).inDoubt(gap, 1)
		}
	}
	return key, element
}

func (w *walker) switchStatement(s *ast.SwitchStmt, label types.Object) {
	w.statement(s.Init, nil)
	test := w.condition
	if s.Tag != nil {
		tag := w.eval(s.Tag)
		test = func(e ast.Expr) (yes, no state) {
			return w.compare(operand{s.Tag, tag}, token.EQL, operand{e, w.eval(e)})
		}
	}

	// The default clause is taken last, wherever it is written.
	entries := make([]state, len(s.Body.List))
	for i, clause := range s.Body.List {
		var passed []state
		for _, e := range clause.(*ast.CaseClause).List {
			yes, no := test(e)
			passed = append(passed, yes)
			w.state = no
		}
		entries[i] = w.joinAll(passed)
	}
	unmatched := w.state

	b := w.enter(label, false)
	w.state = state{}
	for i, clause := range s.Body.List {
		clause := clause.(*ast.CaseClause)
		if clause.List == nil {
			entries[i], unmatched = unmatched, state{}
		}
		w.state = w.join(w.state, entries[i])
		w.statements(clause.Body)
		if !fallsThrough(clause) {
			b.exits = append(b.exits, w.state)
			w.state = state{}
		}
	}
	b.exits = append(b.exits, unmatched)
	w.leave()
}

func fallsThrough(clause *ast.CaseClause) bool {
	if len(clause.Body) == 0 {
		return false
	}
	last, ok := clause.Body[len(clause.Body)-1].(*ast.BranchStmt)
	return ok && last.Tok == token.FALLTHROUGH
}

func (w *walker) typeSwitch(s *ast.TypeSwitchStmt, label types.Object) {
	w.statement(s.Init, nil)
	var guard ast.Expr
	switch assign := s.Assign.(type) {
	case *ast.AssignStmt:
		guard = assign.Rhs[0]
	case *ast.ExprStmt:
		guard = assign.X
	}
	boxed := w.eval(ast.Unparen(guard).(*ast.TypeAssertExpr).X)
	before, unmatched := w.state, w.state

	b := w.enter(label, false)
	for _, clause := range s.Body.List {
		clause := clause.(*ast.CaseClause)
		if clause.List == nil {
			unmatched = state{}
		}
		w.state = before
		if variable := w.info.Implicits[clause]; variable != nil {
			w.bind(w.variable(variable), w.unboxed(boxed, variable.Type()))
		}
		w.statements(clause.Body)
		b.exits = append(b.exits, w.state)
	}
	b.exits = append(b.exits, unmatched)
	w.leave()
}

func (w *walker) selectStatement(s *ast.SelectStmt, label types.Object) {
	before := w.state
	b := w.enter(label, false)
	for _, clause := range s.Body.List {
		clause := clause.(*ast.CommClause)
		w.state = before
		w.statement(clause.Comm, nil)
		w.statements(clause.Body)
		b.exits = append(b.exits, w.state)
	}
	w.leave()
}
