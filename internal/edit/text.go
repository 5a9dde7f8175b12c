package edit

import (
	"bytes"
	"reflect"
	"strings"
	"unicode/utf8"

	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/reuse"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file edits JSON text. It goes from a variable into the text that it holds, and makes the
// new value of that variable. An edit never writes to the old text, or through a *JSON.

// holdsText is isText for a value in the data of e.
func (e *editor) holdsText(held reflect.Value, t *value.Type) (bool, failure.Failure) {
	if t.IsBytes && e.isRootText {
		return true, failure.Failure{} // The data has no other bytes than those.
	}
	return isText(&e.resolver, held, t)
}

// isText reports whether held, of type t, is JSON text or a pointer to a safe.JSON.
func isText(r *value.Resolver, held reflect.Value, t *value.Type) (bool, failure.Failure) {
	if held.Kind() == reflect.Pointer {
		target := held.Type().Elem()
		return target.Kind() == reflect.Struct && value.TypeOf(target).Holder == value.ParsedJSON, failure.Failure{}
	}
	if !t.IsBytes || !t.Codec.Marshals() {
		return t.Holder.IsJSON(), failure.Failure{}
	}

	// What such bytes marshal to decides whether they are text.
	n, _, code := r.Indirect(value.OfReflect(held))
	if code != status.OK && code != status.Nil {
		return false, failure.Failure{Code: code, Found: n}
	}
	marshalled, isJSON := n.JSON()
	if isJSON && held.Len() > 0 && marshalled.Raw() != strings.TrimSpace(string(held.Bytes())) {
		return false, refusal(status.OtherText, held.Type())
	}
	return isJSON, failure.Failure{}
}

// setsText reports whether to set the variable that holds old to x is to set the root of a text.
// The variable is no interface.
func (e *editor) setsText(old reflect.Value, x any) (bool, failure.Failure) {
	t := value.TypeOf(old.Type())
	if t.IsBytes && replacesBytes(old, x) {
		return false, failure.Failure{}
	}
	if old.Kind() == reflect.Pointer && value.TypeOf(old.Type().Elem()).Holder == value.RawJSON {
		given, _ := unwrap(x)
		return given != nil && !isNilPointer(given), failure.Failure{}
	}
	return e.holdsText(old, t)
}

// replacesBytes reports whether x is to be stored as it is in place of the bytes old, even if those
// are JSON text. Plain bytes are how an empty column is filled, but may be a slip over a document.
func replacesBytes(old reflect.Value, x any) bool {
	if reflect.TypeOf(x) == old.Type() {
		return true
	}
	given, _ := unwrap(x)
	_, isPlain := given.([]byte)
	return isPlain && !value.StartsAsJSON(old.Bytes())
}

func isNilPointer(x any) bool {
	v := reflect.ValueOf(x)
	return v.Kind() == reflect.Pointer && v.IsNil()
}

// rootOf returns the root of the text in held.
func rootOf(r *value.Resolver, held reflect.Value) (rawjson.Value, status.Code) {
	n, code := r.OpenJSON(value.OfReflect(reflect.Indirect(held)))
	root, _ := n.JSON()
	return root, code
}

// openText is the rest of open for a variable that holds JSON text. The places in the text belong to the
// draft of that variable, so all routes to it share them.
func (e *editor) openText(c *container, next *keys.Key) *placeError {
	p, held := c.parent, c.variable.held()
	if !c.variable.canSet() {
		return e.fail(p, failure.Failure{Code: status.Sealed, Found: value.OfReflect(held)})
	}
	root, code := rootOf(&e.resolver, held)
	if code != status.OK {
		return e.fail(p, failure.Failure{Code: code})
	}

	d, isNew := e.plan.draftOf(&c.variable, forText)
	if isNew {
		d.root = e.tree.newPlace()
		d.root.parent = p
		d.root.link = link{from: p, style: hidden}
		d.root.kind = value.Part
		d.root.json = root
		d.root.inText = d
	}
	p.text = d
	return e.open(c, p, next)
}

// patchText plans the changes in the text of d, unless another route has led to it first.
func (e *editor) patchText(d *draft) *placeError {
	if d.isPatched {
		return nil
	}
	d.isPatched = true

	old := d.to.held()
	patch := &e.patcher.patch
	patch.Begin(d.root.json, !isParsed(old))
	err := e.patcher.patchPart(d.root)
	if err != nil || !patch.Changes() {
		return err
	}
	text, code := patched(patch, old)
	if code != status.OK {
		return e.fail(d.root, refusal(code, nil))
	}
	text = e.plan.shared(d.root.json, text)

	// Most texts are bytes in a variable of their own type, and need no further allocation.
	d.bytes = text.bytes
	d.value = reflect.ValueOf(&d.bytes).Elem()
	if declared := d.to.typ(); declared.Kind() != reflect.Slice || !d.value.Type().AssignableTo(declared) {
		d.value = text.like(old)
	}
	d.change()
	return nil
}

// replaceText returns the value that takes the place of old, if the root of its text is set to x.
func (pt *patcher) replaceText(old reflect.Value, x any) (reflect.Value, failure.Failure) {
	root, code := rootOf(pt.encoder.resolver, old)
	if code != status.OK {
		return reflect.Value{}, failure.Failure{Code: code}
	}
	patch := &pt.patch
	patch.Begin(root, !isParsed(old))
	f := pt.encoder.replace(root, x)
	if !f.OK() {
		return reflect.Value{}, f
	}
	text, code := patched(patch, old)
	if code != status.OK {
		return reflect.Value{}, refusal(code, nil)
	}
	return text.like(old), failure.Failure{}
}

// isParsed reports whether held, which is JSON text, is a safe.JSON or points to one.
func isParsed(held reflect.Value) bool {
	return methods.Pointee(held.Type()).Kind() == reflect.Struct
}

// A newText is the result of a patch, in one of two forms.
type newText struct {
	bytes  []byte
	parsed rawjson.Value
}

// patched returns the result of patch, in the form that old has.
func patched(patch *rawjson.Patch, old reflect.Value) (newText, status.Code) {
	size := patch.Size()
	if rawjson.CheckSize(size) != nil {
		return newText{}, status.WriteTooLong
	}
	if !isParsed(old) {
		return newText{bytes: patch.Bytes(int(size))}, status.OK
	}
	parsed, _ := rawjson.Parse(patch.Result(int(size)))
	return newText{parsed: parsed}, status.OK
}

// shared returns text, which has been made of old, or an equal one that has been before.
// So variables that held one text, and get the same changes, still hold one.
func (p *plan) shared(old rawjson.Value, text newText) newText {
	if old.Doc == nil || p.drafts.used == 1 {
		return text // There was no text to share, or no other variable has one.
	}
	for _, earlier := range p.texts[old] {
		if bytes.Equal(earlier.bytes, text.bytes) && earlier.parsed.Raw() == text.parsed.Raw() {
			return earlier
		}
	}
	if p.texts == nil {
		p.texts = map[rawjson.Value][]newText{}
	}
	p.texts[old] = append(p.texts[old], text)
	return text
}

// like returns text as a value of the type of old. It is lax if that is.
func (text newText) like(old reflect.Value) reflect.Value {
	fresh := reflect.New(methods.Pointee(old.Type()))
	if isParsed(old) {
		rawjson.Store(fresh.Interface(), text.parsed, value.RulesOf(old.Interface()))
	} else {
		fresh.Elem().SetBytes(text.bytes)
	}
	if old.Kind() == reflect.Pointer {
		return fresh.Convert(old.Type())
	}
	return fresh.Elem()
}

// A patcher does for the places in a text what check.go does for Go values. It adds each change
// to the patch. It reads the tree of places, and knows no path and no plan.
type patcher struct {
	patch   rawjson.Patch
	encoder encoder // writes into the patch
	values  []any   // those of the edit

	onPath, removed []int // the children of one container
}

// start readies pt for an edit with those values.
func (pt *patcher) start(c *copier, values []any) {
	pt.encoder = encoder{c.resolver, c, &pt.patch}
	pt.values = values
}

func (pt *patcher) reset() {
	pt.patch.Reset()
	pt.values = nil
	pt.onPath = reuse.Buffer(pt.onPath)
	pt.removed = reuse.Buffer(pt.removed)
}

// fail returns f as a failure at p.
func (pt *patcher) fail(p *place, f failure.Failure) *placeError {
	return newPlaceError(pt.encoder.resolver, p, link{from: p}, f)
}

// patchPart adds what is to be done at p and below it.
func (pt *patcher) patchPart(p *place) *placeError {
	kind := p.json.Kind()
	switch {
	case p.failure != nil:
		return p.failure
	case p.action != replace && p.action != appendTo && p.first == nil && !p.isMerged:
		return nil
	case p.action == replace:
		f := pt.encoder.replace(p.json, *p.valueAmong(pt.values))
		if !f.OK() {
			return pt.fail(p, f)
		}
		return nil
	case kind == rawjson.Null || p.fresh != nil:
		pt.patch.Replace(p.json)
		err := pt.writePart(p)
		pt.patch.End()
		return err
	case p.action == appendTo && kind != rawjson.Array:
		return pt.fail(p, failure.Failure{Code: status.NoList, Found: value.OfJSON(p.json)})
	}

	pt.patch.Enter(p.json)
	err := pt.patchChildren(p)
	if err == nil {
		err = pt.extend(p)
	}
	pt.patch.Leave()
	return err
}

// patchChildren changes or removes the children that p has. The patch has entered it.
func (pt *patcher) patchChildren(p *place) *placeError {
	for child := range p.children {
		if child.isAbsent || child.action == remove {
			continue
		}
		if child.isRenamed {
			pt.patch.Rename(child.index, pt.values[0].(string))
		}
		err := pt.patchPart(child)
		if err == nil && child.action == insertBefore {
			err = pt.insertInText(child)
		}
		if err != nil {
			return err
		}
	}

	onPath, removed := pt.onPath[:0], pt.removed[:0]
	for child := range p.children {
		if !child.isAbsent {
			onPath = append(onPath, child.index)
		}
		if child.action == remove {
			removed = append(removed, child.index)
		}
	}
	removed, lookalike := removeChildren(&pt.patch, p.json, removed, onPath)
	pt.onPath, pt.removed = onPath, removed
	if lookalike != value.NoIndex {
		key, _ := p.json.Member(lookalike)
		return newPlaceError(pt.encoder.resolver, p, link{from: p, key: keyOf(key.Text())}, refusal(status.LookalikeKeys, nil))
	}
	return nil
}

// removeChildren removes some children of the container that patch has entered, and each member
// that one on the path overrides. It returns all of those. If one of them only looks like that
// member, it removes none, and returns its index as lookalike, which is otherwise NoIndex.
func removeChildren(patch *rawjson.Patch, container rawjson.Value, removed, onPath []int) (_ []int, lookalike int) {
	asked := len(removed)
	if container.Kind() == rawjson.Object {
		removed = container.Shadows(removed, onPath)
	}
	for _, i := range removed[asked:] {
		if container.OnlyLooksShadowed(i) {
			return removed, i
		}
	}
	if len(removed) > 0 {
		patch.Remove(removed)
	}
	return removed, value.NoIndex
}

// insertInText puts the values before the element at p. The patch has entered its parent.
func (pt *patcher) insertInText(p *place) *placeError {
	for _, x := range pt.values {
		pt.patch.Before(p.json)
		f := pt.encoder.writeValue(rawjson.Value{}, x)
		if !f.OK() {
			return pt.fail(p, f)
		}
		pt.patch.Next()
		pt.patch.End()
	}
	return nil
}

// extend adds the absent children of p, and the values of Append. The patch has entered it.
func (pt *patcher) extend(p *place) *placeError {
	if !pt.isExtended(p) {
		return nil
	}
	pt.patch.Extend()
	for child := range p.children {
		if !child.isAbsent {
			continue
		}
		err := pt.writeChild(child)
		if err != nil {
			return err
		}
	}
	if p.action == appendTo {
		err := pt.writeElements(p)
		if err != nil {
			return err
		}
	}
	pt.patch.End()
	return nil
}

// isExtended reports whether anything is to follow the last child of p.
func (pt *patcher) isExtended(p *place) bool {
	hasValues := len(pt.values) > 0
	for child := range p.children {
		if child.isAbsent && (child.action != insertBefore || hasValues) {
			return true
		}
	}
	return p.action == appendTo && hasValues
}

// writeElements writes the edit's values as further elements, for the match at p.
func (pt *patcher) writeElements(p *place) *placeError {
	for _, x := range pt.values {
		pt.patch.Next()
		f := pt.encoder.writeValue(rawjson.Value{}, x)
		if !f.OK() {
			return pt.fail(p, f)
		}
	}
	return nil
}

// writeChild writes a new element or member.
func (pt *patcher) writeChild(p *place) *placeError {
	if p.action == insertBefore {
		return pt.writeElements(p)
	}
	if p.link.listed {
		pt.patch.Next()
		return pt.writePart(p)
	}
	name := p.variable.key.String()
	if !utf8.ValidString(name) {
		return pt.fail(p, refusal(status.WriteNotUTF8, nil))
	}
	pt.patch.Key(name)
	return pt.writePart(p)
}

// writePart writes the new value at p, which is absent or null.
func (pt *patcher) writePart(p *place) *placeError {
	var x any
	if p.action == replace {
		x = *p.valueAmong(pt.values)
	} else {
		var err *placeError
		x, err = pt.build(p)
		if err != nil {
			return err
		}
	}
	f := pt.encoder.writeValue(p.json, x)
	if !f.OK() {
		return pt.fail(p, f)
	}
	return nil
}

// build returns what is made at p, as decoded JSON.
func (pt *patcher) build(p *place) (any, *placeError) {
	if p.action == replace {
		return pt.copyOf(p, p.valueAmong(pt.values))
	}
	if p.failure != nil {
		return nil, p.failure
	}

	list, object := []any{}, map[string]any{}
	for child := range p.children {
		if child.action == insertBefore {
			return pt.withValues(child, list) // It is the only place in a new list.
		}
		x, err := pt.build(child)
		if err != nil {
			return nil, err
		}
		if child.link.listed {
			list = append(list, x)
		} else {
			object[child.variable.key.String()] = x
		}
	}
	switch {
	case len(object) > 0 && p.action == appendTo:
		return nil, pt.fail(p, failure.Failure{Code: status.NoList, Found: value.Of(object)})
	case len(object) > 0 || p.isMerged:
		return object, nil
	case p.action != appendTo:
		return list, nil
	}
	return pt.withValues(p, list)
}

// withValues returns list with the edit's values after it, for the match at p.
func (pt *patcher) withValues(p *place, list []any) ([]any, *placeError) {
	for i := range pt.values {
		x, err := pt.copyOf(p, &pt.values[i])
		if err != nil {
			return nil, err
		}
		list = append(list, x)
	}
	return list, nil
}

// copyOf returns *x, one of the edit's values, as an empty interface at p would get it.
func (pt *patcher) copyOf(p *place, x *any) (any, *placeError) {
	if given, _ := unwrap(*x); isTextPart(given) || given != nil && value.TypeOf(reflect.TypeOf(given)).Holder == value.RawJSON {
		return given, nil // It may be large, and is about to be copied into the text.
	}
	v, f := pt.encoder.copier.valueFor(&variable{value: reflect.Zero(reflect.TypeFor[any]())}, x)
	if !f.OK() {
		return nil, pt.fail(p, f)
	}
	return v.Interface(), nil
}
