package edit

import (
	"reflect"

	"github.com/safe/safe/internal/explain"
	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/read"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file is JSON Merge Patch, RFC 7396. The places of the path are found as for Set. Below each,
// every member of the patch then gets a place of its own, which is to be set or deleted. Those are
// checked and written as any others are.

// Merge merges patch into each match, or changes nothing and says why.
func Merge(root any, steps []any, exprs read.Exprs, patch any) *explain.Report {
	e := newEditor(merge, nil)
	e.path = read.PathOf(&e.buf, steps, exprs)
	m := merger{e}
	top, f := m.open(patch)
	if !f.OK() {
		f.InValue = true
		return e.endWith(f)
	}
	if top.typ == nil {
		return e.endWith(e.checkRoot(root)) // There is nothing to merge, but a root that is wrong is so for any patch.
	}
	e.expand = func(p *place) *placeError {
		if p.isPair && p.isAbsent {
			return e.fail(p, failure.Failure{Code: status.NoMergeTarget, Found: value.OfReflect(p.variable.value)}) // A new pair needs its key.
		}
		if p.isPair {
			p = e.valueOfPair(p)
		}
		return m.mergeAt(p, top, limit.Depth{})
	}
	return e.run(root, steps)
}

// A merger adds the places for a patch to the tree of an edit.
type merger struct {
	e *editor
}

// A piece is the patch, or a value in it.
type piece struct {
	given value.Node     // as the patch has it
	node  value.Node     // after Indirect
	typ   *value.Type    // nil for null
	rules value.LaxRules // if it is lax, or lies in what is
}

// open returns the whole patch, which must be a map or null.
func (m merger) open(patch any) (piece, failure.Failure) {
	r := &m.e.resolver
	given, _ := unwrap(patch)
	n, code := value.Of(given), status.OK
	if bytes, isBytes := value.RootBytes(given); isBytes {
		n, code = r.OpenJSON(value.Of(bytes))
	}
	top := piece{given: n, rules: value.RulesOf(patch)}
	switch {
	case code != status.OK:
	case top.rules != nil:
		top.node, top.typ, code = top.rules.Indirect(r, n)
	default:
		top.node, top.typ, code = r.Indirect(n)
	}

	switch {
	case code == status.Nil:
		return piece{}, failure.Failure{}
	case code != status.OK:
		return piece{}, failure.Failure{Code: code, Found: n}
	case top.kind() != value.Map:
		return piece{}, failure.Failure{Code: status.NotAPatch, Found: top.node}
	}
	return top, failure.Failure{}
}

// pieceOf returns the child n of outer.
func (m merger) pieceOf(outer piece, n value.Node) (piece, status.Code) {
	child := piece{given: n, rules: outer.rules}
	if x, ok := n.Interface(); ok && child.rules == nil {
		child.rules = value.RulesOf(x)
	}
	var code status.Code
	child.node, child.typ, code = m.e.resolver.Indirect(n)
	if code == status.Nil {
		return child, status.OK
	}
	return child, code
}

// patchMode is that in which a patch is listed.
const patchMode = keys.Trusted | keys.Entries

func (x piece) kind() value.Kind {
	if x.typ == nil {
		return value.Leaf
	}
	return x.typ.Kind(x.node, patchMode)
}

// value returns x as the value of a Set.
func (x piece) value() any {
	var given any
	if j, isText := x.given.JSON(); isText {
		given = textPart{rawjson.HandleOf(j)}
	} else if v := x.given.Reflect(); v.IsValid() {
		given, _ = unwrap(v.Interface())
	}
	if x.rules == nil {
		return given
	}
	return value.Lax{Root: given, Rules: x.rules}
}

// each calls f with each child of the container x, and returns the first failure.
func (m merger) each(p *place, x piece, depth limit.Depth, f func(children *value.Children, i int, child piece, depth limit.Depth) *placeError) *placeError {
	e := m.e
	depth, ok := depth.Enter(x.node.ID(), 0)
	if !ok {
		return e.fail(p, failure.Failure{Code: status.TooDeep, InValue: true})
	}
	children, code := e.resolver.Children(x.node, x.typ, patchMode)
	defer children.Close()
	for i := 0; code == status.OK && i < children.Len(); i++ {
		children.Spend(limit.Keep)
		n, _ := children.At(i)
		var child piece
		child, code = m.pieceOf(x, n)
		if code != status.OK {
			break
		}
		err := f(children, i, child, depth)
		if err != nil && err != &nothingToDo {
			return err
		}
		code = e.resolver.Meter.Check()
	}
	if code != status.OK {
		return e.fail(p, failure.Failure{Code: code, Found: x.node, InValue: true})
	}
	return nil
}

// mergeAt merges the map patch into what is at p.
func (m merger) mergeAt(p *place, patch piece, depth limit.Depth) *placeError {
	e := m.e
	var c container
	err := m.openTarget(&c, p, patch)
	if err != nil {
		return err
	}
	pairs := m.indexOfPairs(&c)
	return m.each(p, patch, depth, func(members *value.Children, i int, member piece, depth limit.Depth) *placeError {
		key := members.KeyValue(i)
		var child *place
		var err *placeError
		if pairs != nil {
			child, err = m.stepInPairs(&c, p, key, pairs)
		} else {
			child, err = m.step(&c, p, key)
		}
		switch {
		case err != nil:
			return err
		case member.typ != nil:
			return m.put(child, member, depth)
		case child.isByKeyOfPair(c.parent):
			child = child.parent
		}
		e.removeAt(child)
		return nil
	})
}

// put makes the value at p what x, which is no member to be deleted, says.
func (m merger) put(p *place, x piece, depth limit.Depth) *placeError {
	e := m.e
	p.putOnPath()
	switch {
	case e.stopsAt(p):
		return nil // By another match, it is replaced or deleted.
	case x.kind() == value.Map:
		return m.mergeAt(p, x, depth)
	case x.kind() == value.List && p.inText == nil && isListOfStructs(p.variable.typ()) && holdsMaps(x):
		return m.fillList(p, x, depth)
	}
	p.answer = answer{changes: true, result: x.value()}
	e.setAction(p, replace)
	return nil
}

// removeAt deletes what is at p, if anything is.
func (e *editor) removeAt(p *place) {
	if !p.isAbsent {
		e.setAction(p, remove)
	}
	// Nothing is made on the way to what is not there, even if another match would set it.
	if p.isAbsent || p.kind == value.Field && p.variable.value.IsZero() {
		p.isOnPath = false
		return
	}
	p.putOnPath()
}

// anyName stands for the first key of a patch, where it only matters that a map is wanted.
var anyName = keys.Key{IsName: true}

// openTarget sets c to the container at p into which patch is to be merged. Where that is absent
// it is made, even if the patch adds nothing to it.
func (m merger) openTarget(c *container, p *place, patch piece) *placeError {
	e := m.e
	if e.stopsAt(p) {
		return &nothingToDo
	}
	if p.inText == nil && p.fresh == nil && p.variable.typ() == reflect.TypeFor[any]() && !m.takesMembers(p.variable.held()) {
		d, isNew := e.plan.draftOf(&p.variable, forMerge)
		if isNew {
			d.value = m.emptyFor(p, patch)
		}
		p.startAfresh(d)
	}
	err := e.open(c, p, &anyName)
	if err != nil {
		return err
	}
	if part := c.parent; part.kind == value.Part && part.fresh == nil && part.json.Kind() != rawjson.Object {
		part.startAfresh(e.plan.detached(reflect.Value{}).owner)
		_ = e.open(c, p, &anyName) // An empty any takes a name.
	}

	kind := c.typ.Kind(c.node, patchMode)
	if kind == value.Leaf || kind == value.List {
		return e.fail(p, failure.Failure{Code: status.NoMergeTarget, Found: c.node})
	}
	c.parent.isMerged = true
	c.parent.putOnPath()
	held := c.variable.held()
	switch {
	case p.inText != nil || p.text != nil:
	case c.typ.IsPairs() && held.IsNil():
		p.made = e.plan.resizeOf(c)
	case c.isMade || held.Kind() == reflect.Map && held.IsNil():
		p.made = c.owner
	}
	return nil
}

// takesMembers reports whether a patch is merged into held, which is in an any, and does not replace it.
func (m merger) takesMembers(held reflect.Value) bool {
	if !held.IsValid() {
		return false
	}
	t := value.TypeOf(methods.Pointee(held.Type()))
	if t.Holder != value.NoHolder || t.IsBytes && t.Codec.MarshalsJSON() {
		isJSON, f := isText(&m.e.resolver, reflect.Indirect(held), t)
		return isJSON || !f.OK()
	}
	n, inner, code := m.e.resolver.Indirect(value.OfReflect(held))
	if code != status.OK {
		return t.Fields() != nil && !t.IsOpaque() // A nil pointer to a struct is made.
	}
	if inner.Fields() != nil && (inner.IsOpaque() && inner.Kind(n, patchMode) == value.Struct || m.e.finder.IsWhole(n, inner)) {
		return false // A time, say, is a struct only to Go.
	}
	kind := inner.Kind(n, patchMode)
	return kind != value.Leaf && kind != value.List
}

// emptyFor returns a new any with the nil map, or list of pairs, into which patch is merged at p.
func (m merger) emptyFor(p *place, patch piece) reflect.Value {
	t := m.e.mapTypeAround(p)
	switch {
	case t != nil:
	case m.hasOnlyNames(patch):
		t = reflect.TypeFor[map[string]any]()
	default:
		t = reflect.TypeFor[map[any]any]()
	}
	empty := reflect.New(reflect.TypeFor[any]()).Elem()
	empty.Set(reflect.Zero(t))
	return empty
}

// hasOnlyNames reports whether all the keys of the map patch are strings.
func (m merger) hasOnlyNames(patch piece) bool {
	t := patch.node.GoType()
	if t == nil || t.Kind() == reflect.Map && t.Key().Kind() == reflect.String {
		return true
	}
	members, _ := m.e.resolver.Children(patch.node, patch.typ, patchMode)
	defer members.Close()
	for i := range members.Len() {
		if members.Key(i).Reflect().Kind() != reflect.String {
			return false
		}
	}
	return true
}

// step returns the place of a member with that key in c, the container at p.
func (m merger) step(c *container, p *place, key any) (*place, *placeError) {
	e := m.e
	v := reflect.ValueOf(key)
	var k *keys.Key
	switch {
	case v.Kind() == reflect.String:
		k = nameIn(c, v.String(), 0) // It may come from outside, and so sees no hidden field.
	case c.parent.inText != nil:
		name, ok := e.patcher.encoder.keyText(v)
		if !ok {
			return nil, e.fail(p, refusal(status.WriteBadKeys, reflect.TypeFor[map[any]any]()))
		}
		k = nameIn(c, name, 0)
	case !canLookUp(key):
		return nil, e.fail(p, failure.Failure{Code: status.NameIsNoKey, Found: c.node})
	default:
		k = keyOf(key)
	}
	return e.step(link{from: p, key: k}, nil, nil)
}

// A pairIndex has the index of the last pair with each key. To look through a list for each
// member of a patch would be quadratic.
type pairIndex map[value.PairKey]int

// indexOfPairs returns that of c, or nil if c is no list of pairs.
func (m merger) indexOfPairs(c *container) pairIndex {
	if !c.typ.IsPairs() {
		return nil
	}
	list := c.node.Reflect()
	m.e.resolver.Visit(c.node, list.Len())
	keyIndex := pairTypeOf(c).PairKeyIndex()
	index := make(pairIndex, list.Len())
	for i := range list.Len() {
		index[value.PairKeyOf(list.Index(i).Field(keyIndex))] = i
	}
	return index
}

// stepInPairs is step for a list of pairs. An integer is a key here, and no position.
func (m merger) stepInPairs(c *container, p *place, key any, index pairIndex) (*place, *placeError) {
	e := m.e
	list, t := c.node.Reflect(), pairTypeOf(c)
	pair := reflect.New(list.Type().Elem()).Elem()
	id := value.PairKeyOf(reflect.ValueOf(key))
	if id == (value.PairKey{}) || !e.copier.convert(pair.Field(t.PairKeyIndex()), key, nil).OK() {
		return nil, e.fail(p, failure.Failure{Code: status.NameIsNoKey, Found: c.node})
	}

	l := link{from: p, key: keyOf(key), byName: true}
	slot := value.Slot{Kind: value.Element, Fields: []int{t.PairValueIndex()}}
	if i, ok := index[id]; ok {
		slot.Index, slot.Value = i, list.Index(i)
		return e.placeOf(c, &slot, l)
	}
	err := e.checkNearMiss(c, l)
	if err != nil {
		return nil, err
	}
	slot.Index, slot.Value, slot.Key, slot.Absent = value.NoIndex, pair, reflect.ValueOf(key), true
	return e.placeOf(c, &slot, l)
}

// isListOfStructs reports whether t is, or points to, a slice or an array in which there are structs.
func isListOfStructs(t reflect.Type) bool {
	t = methods.Pointee(t)
	if t.Kind() != reflect.Slice && t.Kind() != reflect.Array || value.TypeOf(t).IsPairs() {
		return false
	}
	// A type may be a list of itself.
	for range value.MaxUnwraps {
		switch t.Kind() {
		case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Map:
			t = t.Elem()
		}
	}
	return t.Kind() == reflect.Struct && value.TypeOf(t).Holder == value.NoHolder
}

// holdsMaps reports whether the list x may have a map in it. Any other is for Set to convert.
func holdsMaps(x piece) bool {
	t := x.node.GoType()
	return t == nil || !x.node.IsNil() && !isListOfStructs(t) || t.Kind() == reflect.Slice && value.TypeOf(t.Elem()).IsPairs()
}

// fillList replaces the list at p with one of zero values, and puts each element of x in that.
func (m merger) fillList(p *place, x piece, depth limit.Depth) *placeError {
	e := m.e
	length, code := e.resolver.Count(x.node, x.typ)
	e.resolver.Meter.SpendEach(length, limit.Keep)
	if code != status.OK || e.resolver.Visit(x.node, length) != status.OK {
		return e.fail(p, failure.Failure{Code: status.TooMuch})
	}

	d := e.plan.drafts.new(&draftChunks)
	d.to = p.variable
	d.value = reflect.New(p.variable.typ()).Elem()
	list := d.value
	if list.Kind() == reflect.Pointer {
		list.Set(reflect.New(list.Type().Elem()))
		list = list.Elem()
	}
	switch {
	case list.Kind() == reflect.Slice:
		list.Set(reflect.MakeSlice(list.Type(), length, length))
	case list.Len() != length:
		return e.fail(p, failure.Failure{Code: status.WrongLength, Found: x.node, Want: list.Type()})
	}
	p.startAfresh(d)
	p.made = d

	return m.each(p, x, depth, func(_ *value.Children, i int, element piece, depth limit.Depth) *placeError {
		child, err := e.step(link{from: p, key: keyOf(i)}, nil, nil)
		if err != nil {
			return err
		}
		return m.put(child, element, depth)
	})
}

// startAfresh makes the value of d, and not what is there, the one in which steps from p are taken.
func (p *place) startAfresh(d *draft) {
	p.fresh = d
	p.first, p.last, p.failure = nil, nil, nil
	p.isIndexed, p.isUnordered = false, false
}
