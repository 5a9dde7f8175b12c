package edit

import (
	"bytes"
	"reflect"
	"strings"

	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file goes from a variable into the JSON text that it holds, and makes its new value.
// An edit never writes to the old text, or through a *JSON. For what it does inside, see patch.go.

// holdsText reports whether held, of type t, is JSON text or a pointer to a safe.JSON.
func (e *editor) holdsText(held reflect.Value, t *value.Type) (bool, failure.Failure) {
	if held.Kind() == reflect.Pointer {
		target := held.Type().Elem()
		return target.Kind() == reflect.Struct && value.TypeOf(target).Holder == value.ParsedJSON, failure.Failure{}
	}
	if t.IsBytes && e.isRootText {
		return true, failure.Failure{} // The data has no other bytes than those.
	}
	if !t.IsBytes || !t.Codec.Marshals() {
		return t.Holder.IsJSON(), failure.Failure{}
	}

	// What such bytes marshal to decides whether they are text.
	n, _, code := e.resolver.Indirect(value.OfReflect(held))
	if code != status.OK && code != status.Nil {
		return false, failure.Failure{Code: code, Found: n}
	}
	marshalled, isText := n.JSON()
	if isText && held.Len() > 0 && marshalled.Raw() != strings.TrimSpace(string(held.Bytes())) {
		return false, refusal(status.OtherText, held.Type())
	}
	return isText, failure.Failure{}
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
func (e *editor) rootOf(held reflect.Value) (rawjson.Value, status.Code) {
	n, code := e.resolver.OpenJSON(value.OfReflect(reflect.Indirect(held)))
	root, _ := n.JSON()
	return root, code
}

// openText is the rest of open for a holder of JSON text. The places in the text belong to the
// draft of that variable, so all routes to it share them.
func (e *editor) openText(c *container, next *keys.Key) *placeError {
	p, held := c.parent, c.holder.held()
	if !c.holder.canSet() {
		return e.fail(p, failure.Failure{Code: status.Sealed, Found: value.OfReflect(held)})
	}
	root, code := e.rootOf(held)
	if code != status.OK {
		return e.fail(p, failure.Failure{Code: code})
	}

	d, isNew := e.plan.draftOf(&c.holder, forText)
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
	e.patch.Begin(d.root.json, !isParsed(old))
	err := e.patchPart(d.root)
	if err != nil || !e.patch.Changes() {
		return err
	}
	text, code := e.patched(old)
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
func (e *editor) replaceText(old reflect.Value, x any) (reflect.Value, failure.Failure) {
	root, code := e.rootOf(old)
	if code != status.OK {
		return reflect.Value{}, failure.Failure{Code: code}
	}
	e.patch.Begin(root, !isParsed(old))
	e.patch.Replace(root)
	f := e.writeValue(root, x)
	if !f.OK() {
		return reflect.Value{}, f
	}
	e.patch.End()
	text, code := e.patched(old)
	if code != status.OK {
		return reflect.Value{}, refusal(code, nil)
	}
	return text.like(old), failure.Failure{}
}

// isParsed reports whether a holder of text is a safe.JSON, or points to one.
func isParsed(held reflect.Value) bool {
	return methods.Pointee(held.Type()).Kind() == reflect.Struct
}

// A newText is the result of a patch, in one of two forms.
type newText struct {
	bytes  []byte
	parsed rawjson.Value
}

// patched returns the result of the patch, for the holder old.
func (e *editor) patched(old reflect.Value) (newText, status.Code) {
	size := e.patch.Size()
	if rawjson.CheckSize(size) != nil {
		return newText{}, status.WriteTooLong
	}
	if !isParsed(old) {
		return newText{bytes: e.patch.Bytes(int(size))}, status.OK
	}
	parsed, _ := rawjson.Parse(e.patch.Result(int(size)))
	return newText{parsed: parsed}, status.OK
}

// shared returns text, which has been made of old, or an equal one that has been before.
// So variables that held one text, and get the same changes, still hold one.
func (p *plan) shared(old rawjson.Value, text newText) newText {
	if old.Doc == nil || p.drafts.used == 1 {
		return text // There was no text to share, or there is no other holder.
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
