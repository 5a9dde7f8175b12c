package edit

import (
	"reflect"
	"slices"
	"strconv"

	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file finds what the function of Update has changed in a map or a list. It has been given a
// conversion, which may have lost the order of keys, the types of members, and digits. So each
// member that it returns as it was given keeps what is stored.

// A revision is what has been changed in one container.
type revision struct {
	// Each of these is in the order of the old members.
	changed, removed []member

	elements []any       // those that are new in a list
	before   int         // the index of the old element that they go before
	entries  map[any]any // those that are new in a map

	held reflect.Value // the Go value that holds the container, if that is JSON text
}

// A member is a child of the old container.
type member struct {
	index int // in a list, or in JSON text
	key   any // in a Go map or a list of pairs
	value any // the new one, in the form of the old
}

// keepUnchanged returns the list or map result in the form of outer, which is, holds or wraps a
// container that has been read as given. If that is JSON text, it returns a revision.
// It reports false if there is nothing to keep.
func (r restorer) keepUnchanged(outer value.Node, given, result reflect.Value, depth limit.Depth) (any, bool, failure.Failure) {
	old, t := r.resolver.Innermost(outer, result.Type())
	if t == nil || t.IsLeaf() || old.GoType() == result.Type() {
		return nil, false, failure.Failure{}
	}
	_, isText := old.JSON()
	var held reflect.Value
	if isText {
		var isHeld bool
		held, isHeld = r.textAround(outer)
		if !isHeld {
			return nil, false, failure.Failure{}
		}
	}
	rev, f := r.revise(old, t, given, result, depth)
	if rev == nil {
		return nil, false, f
	}
	if isText {
		rev.held = held
		return rev, true, f
	}

	revised, f := r.apply(rev, old.Reflect(), result)
	switch {
	case !f.OK():
		return nil, false, f
	case revised.IsValid():
		return revised.Interface(), true, f
	case r.holdsRounded(old, given):
		return nil, false, failure.Failure{Code: status.MovedRounded}
	}
	return result.Interface(), true, f // It does not fit the old type, and so keeps its own.
}

// textAround returns the Go value with JSON text that n is or wraps, or the zero Value if n is in
// such text. It reports false if there is no text that an edit can change.
func (r restorer) textAround(n value.Node) (held reflect.Value, ok bool) {
	if _, isInText := n.JSON(); isInText {
		return reflect.Value{}, true
	}
	for range value.MaxUnwraps {
		pointee, code := r.resolver.Deref(n, nil)
		if code != status.OK {
			break
		}
		t := value.TypeOf(pointee.GoType())
		held = pointee.Reflect()
		ok, _ = isText(r.resolver, held, t)
		if ok && n.IsPointer() && held.CanAddr() {
			held = held.Addr()
		}
		if ok {
			return held, true
		}
		n, _ = r.resolver.Unwrap(pointee, t, value.ForStrict, keys.Trusted)
	}
	return reflect.Value{}, false
}

// memberFor is convertBack for a member of a result, which was given as given if that is not nil.
func (r restorer) memberFor(old value.Node, given any, result reflect.Value, depth limit.Depth) (any, failure.Failure) {
	x, f := r.convertBack(old, given, result.Interface(), result.Type(), depth)
	if !f.OK() {
		return nil, f
	}
	return r.withText(x, old, given, result.Interface(), result.Type(), depth)
}

// withText returns x or, if that is a revision of the JSON text in the Go value old, a new such
// value. If text cannot hold the result, such as a struct, that takes the place of the text.
func (r restorer) withText(x any, old value.Node, given, result any, declared reflect.Type, depth limit.Depth) (any, failure.Failure) {
	rev, ok := x.(*revision)
	if !ok || !rev.held.IsValid() {
		return x, failure.Failure{}
	}
	text, f := r.patcher.replaceText(rev.held, rev)
	switch {
	case f.OK():
		return text.Interface(), f
	case f.Code == status.LookalikeKeys || f.Code.Class() == status.OverLimit || r.holdsRounded(old, reflect.ValueOf(given)):
		return nil, f
	}
	return r.convertBack(old, nil, result, declared, depth)
}

// revise returns what makes result of old, a container of type t that has been read as given.
// Both are lists or both are maps. It returns nil if no old member is left.
func (r restorer) revise(old value.Node, t *value.Type, given, result reflect.Value, depth limit.Depth) (*revision, failure.Failure) {
	depth, code := goInto(r.resolver, result, depth, result.Len(), limit.Call)
	if j, isText := old.JSON(); isText && code == status.OK {
		code = r.resolver.Visit(old, j.Size()/limit.TextUnit) // All that it holds is compared, at each level.
	}
	if code != status.OK {
		return nil, failure.Failure{Code: code}
	}
	children, code := r.resolver.Children(old, t, modeFor(result))
	defer children.Close()
	if code != status.OK {
		return nil, failure.Failure{Code: code, Found: old}
	}

	var rev *revision
	var f failure.Failure
	if result.Kind() == reflect.Map {
		rev, f = r.reviseMap(old, children, given, result, depth)
	} else {
		rev, f = r.reviseList(children, given, result, depth)
	}
	if !f.OK() || len(rev.removed) == children.Len() && !t.IsPairs() {
		return nil, f
	}
	return rev, f
}

// modeFor returns the mode in which to list a container that has been read as v.
func modeFor(v reflect.Value) keys.Mode {
	if v.Kind() == reflect.Map {
		return keys.Trusted | keys.Entries
	}
	return keys.Trusted
}

// reviseMap is revise for a map, an object or a list of pairs.
func (r restorer) reviseMap(old value.Node, children *value.Children, given, result reflect.Value, depth limit.Depth) (*revision, failure.Failure) {
	rev, t := new(revision), result.Type()
	oldKeys := make(map[any]bool, children.Len())
	key := reflect.New(t.Key()).Elem()
	object, isText := old.JSON()
	for i := range children.Len() {
		child, _ := children.At(i)
		var m member
		if isText {
			part, _ := child.JSON()
			m.index, _ = object.IndexOf(part)
		} else {
			m.key = children.KeyValue(i)
		}

		was := r.entryFor(given, key, children.Key(i))
		var is reflect.Value
		if was.IsValid() && canLookUp(m.key) {
			is = result.MapIndex(key)
		}
		if !is.IsValid() {
			rev.removed = append(rev.removed, m)
			continue
		}
		oldKeys[key.Interface()] = true
		if areEqualMembers(was, is) {
			continue
		}
		var f failure.Failure
		m.value, f = r.memberFor(child, was.Interface(), is, depth)
		if !f.OK() {
			return nil, f
		}
		rev.changed = append(rev.changed, m)
	}
	if len(oldKeys) == result.Len() {
		return rev, failure.Failure{}
	}

	added := reflect.MakeMap(t)
	for entry := result.MapRange(); entry.Next(); {
		if !oldKeys[entry.Key().Interface()] {
			added.SetMapIndex(entry.Key(), entry.Value())
		}
	}
	var f failure.Failure
	rev.entries, f = r.asMap(children, added, depth)
	return rev, f
}

// areEqualMembers is areEqual for two values of one type. It saves boxing a scalar.
func areEqualMembers(a, b reflect.Value) bool {
	if a.Kind() == reflect.String || number.IsNumber(a.Kind()) {
		return a.Equal(b)
	}
	return areEqual(a.Interface(), b.Interface())
}

// canLookUp reports whether a map can find key again. Any other, such as a NaN, counts as
// removed and added.
func canLookUp(key any) bool {
	v := reflect.ValueOf(key)
	return key == nil || keys.Hashable(v) && v.Equal(v)
}

// entryFor returns what the map given has for a key that is stored, or the zero Value. It leaves
// that key, as it has been read, in the variable key.
func (r restorer) entryFor(given, key reflect.Value, stored value.Node) reflect.Value {
	key.SetZero()
	f := r.reader.ConvertKey(key, stored)
	if !f.OK() || !keys.Hashable(key) {
		return reflect.Value{}
	}
	return given.MapIndex(key)
}

// reviseList is revise for a list.
func (r restorer) reviseList(children *value.Children, given, result reflect.Value, depth limit.Depth) (*revision, failure.Failure) {
	if children.Len() != given.Len() {
		return nil, failure.Failure{Code: status.NoSecondLook, Want: given.Type()} // A method has given another list.
	}
	a := align(given, result)
	rev := &revision{before: a.split}
	for i := range given.Len() {
		_, isLeft := a.indexInResult(i)
		if !isLeft {
			rev.removed = append(rev.removed, member{index: i})
		} else if !a.isKept(i) {
			rev.changed = append(rev.changed, member{index: i})
		}
	}
	if r.mayMoveRounded(children, given, a, rev) {
		return nil, failure.Failure{Code: status.MovedRounded}
	}

	var f failure.Failure
	for k, m := range rev.changed {
		child, _ := children.At(m.index)
		j, _ := a.indexInResult(m.index)
		rev.changed[k].value, f = r.memberFor(child, given.Index(m.index).Interface(), result.Index(j), depth)
		if !f.OK() {
			return nil, f
		}
	}
	for j := a.split; j < a.split+a.growth; j++ {
		x, f := r.memberFor(childOrLast(children, j), nil, result.Index(j), depth)
		if !f.OK() {
			return nil, f
		}
		rev.elements = append(rev.elements, x)
	}
	return rev, failure.Failure{}
}

// An alignment matches the elements of a list that was given with those of the result. The ones
// before the split are matched by their index from the start, and the rest from the end. Between
// them, elements have been added or removed.
type alignment struct {
	split  int
	growth int // negative if the result is shorter

	// These say which elements of the shorter list are equal to their match, from either end.
	fromStart, fromEnd []bool

	// earliest is the least split that would keep as many elements.
	earliest int
}

// align returns the alignment that keeps the most elements.
func align(given, result reflect.Value) alignment {
	n := min(given.Len(), result.Len())
	a := alignment{split: n, earliest: n, growth: result.Len() - given.Len(), fromStart: make([]bool, n)}
	for i := range n {
		a.fromStart[i] = areEqualMembers(given.Index(i), result.Index(i))
	}
	if a.growth == 0 {
		return a
	}

	a.fromEnd = make([]bool, n)
	gain, best := 0, 0
	for i := n - 1; i >= 0; i-- {
		a.fromEnd[i] = areEqualMembers(given.Index(given.Len()-n+i), result.Index(result.Len()-n+i))
		if a.fromEnd[i] {
			gain++
		}
		if a.fromStart[i] {
			gain--
		}
		if gain > best {
			best, a.split = gain, i
		}
		if gain == best {
			a.earliest = i
		}
	}
	return a
}

// lost returns the number of elements that have been removed.
func (a alignment) lost() int {
	return max(-a.growth, 0)
}

// indexInResult returns the index of the match of given element i, and reports whether it has one.
func (a alignment) indexInResult(i int) (int, bool) {
	if i < a.split {
		return i, true
	}
	return i + a.growth, i >= a.split+a.lost()
}

// isKept reports whether given element i, which has a match, is equal to that.
func (a alignment) isKept(i int) bool {
	if i < a.split {
		return a.fromStart[i]
	}
	return a.fromEnd[i-a.lost()]
}

// mayMoveRounded reports whether a number that reading has rounded may have been moved in a list.
// It would be written with other digits, or in place of its neighbour's.
func (r restorer) mayMoveRounded(children *value.Children, given reflect.Value, a alignment, rev *revision) bool {
	isRounded := func(i int) bool {
		child, _ := children.At(i)
		return r.holdsRounded(child, given.Index(i))
	}
	// Among elements that look equal, it is not known which have been added or removed.
	for i := a.earliest; a.earliest < a.split && i < a.split+a.lost(); i++ {
		if isRounded(i) {
			return true
		}
	}

	// One element that has changed, and nothing else, has had nowhere to move.
	written := len(rev.changed) + max(a.growth, 0)
	if written == 0 || written == 1 && a.growth == 0 {
		return false
	}
	return slices.ContainsFunc(slices.Concat(rev.changed, rev.removed), func(m member) bool { return isRounded(m.index) })
}

// holdsRounded reports whether given, which has been read from old, has a float that is not
// quite the number that is stored.
func (r restorer) holdsRounded(old value.Node, given reflect.Value) bool {
	if given.Kind() == reflect.Interface {
		given = given.Elem()
	}
	given = reflect.Indirect(given)
	if !given.IsValid() {
		return false
	}
	old, t := r.resolver.Innermost(old, given.Type())
	kind := given.Kind()
	switch {
	case t == nil || old.GoType() == given.Type():
		return false
	case given.CanFloat():
		return isRounded(old, t.Scalar, given)
	case t.IsLeaf() || kind != reflect.Map && kind != reflect.Slice && kind != reflect.Array || value.IsBytes(given.Type()):
		return false
	}

	children, _ := r.resolver.Children(old, t, modeFor(given))
	defer children.Close()
	for i := range children.Len() {
		var part reflect.Value
		if kind == reflect.Map {
			part = r.entryFor(given, reflect.New(given.Type().Key()).Elem(), children.Key(i))
		} else if i < given.Len() {
			part = given.Index(i)
		}
		if child, _ := children.At(i); r.holdsRounded(child, part) {
			return true
		}
	}
	return false
}

// isRounded reports whether the float given would be written as another number than old, from
// which it has been read. So 0.1 is not rounded, though no float is exactly that.
func isRounded(old value.Node, from value.Scalar, given reflect.Value) bool {
	if from == value.Float64 {
		return old.Float() != given.Float()
	}
	var stored, written number.Real
	if from != value.Decimal || !stored.Parse(old.Text()) {
		return false // No integer is converted to a float that cannot hold it.
	}
	written.Parse(strconv.FormatFloat(given.Float(), 'e', -1, given.Type().Bits()))
	order, _ := number.Compare(&stored, &written)
	return order != 0
}

// The rest makes the new Go value for a revision. For JSON text, see encoder.revise.

// apply returns a new container of the type of old, with the changes of rev. It returns the zero
// Value if they do not fit that type.
func (r restorer) apply(rev *revision, old reflect.Value, result reflect.Value) (reflect.Value, failure.Failure) {
	switch {
	case old.Kind() == reflect.Map:
		return r.applyToMap(rev, old)
	case old.Kind() == reflect.Slice && result.Kind() == reflect.Map:
		return r.applyToPairs(rev, old), failure.Failure{}
	case old.Kind() == reflect.Slice || old.Kind() == reflect.Array && old.Len() == result.Len():
		return r.applyToList(rev, old, result), failure.Failure{}
	}
	return reflect.Value{}, failure.Failure{}
}

// fit sets the variable dst to x, and reports whether it could.
func (r restorer) fit(dst reflect.Value, x any) bool {
	if x != nil && reflect.TypeOf(x).AssignableTo(dst.Type()) {
		dst.Set(reflect.ValueOf(x))
		return true
	}
	dst.SetZero()
	return r.copier.convert(dst, x, nil).OK()
}

func (r restorer) applyToList(rev *revision, old, result reflect.Value) reflect.Value {
	length := result.Len()
	pair := value.TypeOf(old.Type().Elem())
	isOfValues := pair.IsPair && !old.Type().Elem().AssignableTo(result.Type().Elem()) // Each pair was read as its Value.

	list := newVariable(old)
	if old.Kind() == reflect.Slice {
		list = reflect.MakeSlice(old.Type(), length, length)
		reflect.Copy(list, old.Slice(0, rev.before))
		reflect.Copy(list.Slice(rev.before+len(rev.elements), length), old.Slice(rev.before+len(rev.removed), old.Len()))
	}
	for _, m := range rev.changed {
		i := m.index
		if i >= rev.before {
			i += length - old.Len()
		}
		dst := list.Index(i)
		if isOfValues {
			dst = dst.Field(pair.PairValueIndex())
		}
		if !r.fit(dst, m.value) {
			return reflect.Value{}
		}
	}
	for i, x := range rev.elements {
		if !r.fit(list.Index(rev.before+i), x) {
			return reflect.Value{}
		}
	}
	return list
}

func (r restorer) applyToMap(rev *revision, old reflect.Value) (reflect.Value, failure.Failure) {
	t := old.Type()
	m := reflect.MakeMapWithSize(t, old.Len())
	key, element := reflect.New(t.Key()).Elem(), reflect.New(t.Elem()).Elem()
	outcomes := rev.byKey()
	for entry := old.MapRange(); entry.Next(); {
		element.SetIterValue(entry)
		stays, fits := r.applyToEntry(outcomes, entry.Key(), element)
		if !fits {
			return reflect.Value{}, failure.Failure{}
		}
		if stays {
			m.SetMapIndex(entry.Key(), element)
		}
	}
	for newKey, x := range rev.entries {
		if !r.fitKey(key, newKey) || !r.fit(element, x) {
			return reflect.Value{}, failure.Failure{}
		}
		if m.MapIndex(key).IsValid() {
			return reflect.Value{}, refusal(status.WriteBadKeys, t)
		}
		m.SetMapIndex(key, element)
	}
	return m, failure.Failure{}
}

// applyToPairs keeps the order of the old pairs. The new ones go last, sorted.
func (r restorer) applyToPairs(rev *revision, old reflect.Value) reflect.Value {
	pair := reflect.New(old.Type().Elem()).Elem()
	t := value.TypeOf(pair.Type())
	key, element := pair.Field(t.PairKeyIndex()), pair.Field(t.PairValueIndex())

	// The pairs are taken from the end, since of equal keys it is the last that has been read.
	var pairs []reflect.Value
	outcomes := rev.byKey()
	for i := old.Len() - 1; i >= 0; i-- {
		pair.Set(old.Index(i))
		stays, _ := r.applyToEntry(outcomes, key, element) // Anything fits a Value.
		if stays {
			pairs = append(pairs, newVariable(pair))
		}
	}
	slices.Reverse(pairs)

	kept := len(pairs)
	for newKey, x := range rev.entries {
		if !r.fitKey(key, newKey) {
			return reflect.Value{}
		}
		r.fit(element, x)
		pairs = append(pairs, newVariable(pair))
	}
	slices.SortFunc(pairs[kept:], func(a, b reflect.Value) int {
		return keys.Compare(a.Field(t.PairKeyIndex()), b.Field(t.PairKeyIndex()))
	})
	return reflect.Append(reflect.MakeSlice(old.Type(), 0, len(pairs)), pairs...)
}

// byKey returns the members that have changed, and nil for those that have been removed.
func (rev *revision) byKey() map[any]*member {
	outcomes := make(map[any]*member, len(rev.changed)+len(rev.removed))
	for i, m := range rev.changed {
		outcomes[m.key] = &rev.changed[i]
	}
	for _, m := range rev.removed {
		if canLookUp(m.key) {
			outcomes[m.key] = nil
		}
	}
	return outcomes
}

// applyToEntry gives the variable element its new value, if it has one among outcomes.
// Any further entry with that key then counts as removed.
func (r restorer) applyToEntry(outcomes map[any]*member, key, element reflect.Value) (stays, fits bool) {
	k := key.Interface()
	if !canLookUp(k) {
		return false, true
	}
	m, isRevised := outcomes[k]
	if m == nil {
		return !isRevised, true
	}
	outcomes[k] = nil
	return true, r.fit(element, m.value)
}

// fitKey is fit for a key.
func (r restorer) fitKey(dst reflect.Value, x any) bool {
	dst.SetZero()
	return r.copier.converter.ConvertKey(dst, value.Of(x)).OK() && keys.Hashable(dst)
}
