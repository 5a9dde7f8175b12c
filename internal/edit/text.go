package edit

import (
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file plans an edit of JSON text. It mirrors apply.go, and leaves to that whatever
// has to be made: that is built as a Go value, and then written.

// holdsText reports whether variable, whose type is t, holds JSON text that the edit goes into.
// If sets is set, the edit ends there.
func (e *editor) holdsText(variable reflect.Value, t *value.Type, sets bool) (isText, ok bool) {
	switch {
	case variable.Kind() == reflect.Pointer:
		holder := value.TypeOf(variable.Type().Elem()).Holder
		return holder == value.ParsedJSON || holder == value.RawJSON && sets && !isNil(e.values[0]), true
	case !t.IsBytes || !t.Codec.Marshals() || sets && reflect.TypeOf(e.values[0]) == variable.Type():
		return t.Holder == value.ParsedJSON || t.Holder == value.RawJSON, true
	}
	v, _, code := e.resolver.Indirect(value.OfReflect(variable))
	if code != status.OK {
		return false, e.fail(code, v)
	}
	marshalled, isText := v.JSON()
	if isText && variable.Len() > 0 && marshalled.Raw() != strings.TrimSpace(string(variable.Bytes())) {
		return false, e.refuse(status.OtherText, variable.Type())
	}
	return isText, true
}

func isNil(x any) bool {
	x, _ = unwrap(x)
	rv := reflect.ValueOf(x)
	return !rv.IsValid() || rv.Kind() == reflect.Pointer && rv.IsNil()
}

// applyToText is apply for such a variable. It never writes to the old text, or through a pointer.
func (e *editor) applyToText(variable reflect.Value, n *node, steps []any) (changed, ok bool) {
	holder := reflect.Indirect(variable)
	isParsed := methods.Pointee(variable.Type()).Kind() == reflect.Struct
	if !variable.CanSet() {
		return false, e.fail(status.Sealed, value.OfReflect(variable))
	}
	v, code := e.resolver.OpenJSON(value.OfReflect(holder))
	if code != status.OK {
		return false, e.fail(code, value.Node{})
	}
	root, _ := v.JSON()
	if e.patch.Begin(root, !isParsed); !e.applyToJSON(root, n, steps) {
		return false, false
	} else if !e.patch.Changes() {
		return false, true
	}
	size := e.patch.Size()
	if rawjson.CheckSize(size) != nil {
		return false, e.refuse(status.WriteTooLong, nil)
	} else if !isParsed && variable.Kind() == reflect.Slice {
		e.plan.SetBytes(variable, e.patch.Bytes(size))
		return true, true
	}

	fresh := reflect.New(methods.Pointee(variable.Type()))
	if isParsed {
		result, _ := rawjson.Parse(e.patch.Result(size))
		rawjson.Store(fresh.Interface(), result, value.RulesOf(variable.Interface()))
	} else {
		fresh.Elem().SetBytes(e.patch.Bytes(size))
	}
	if variable.Kind() != reflect.Pointer {
		fresh = fresh.Elem()
	}
	e.plan.Set(variable, fresh)
	return true, true
}

// applyToJSON adds to the patch what n asks for at j.
func (e *editor) applyToJSON(j rawjson.Value, n *node, steps []any) (ok bool) {
	switch kind := j.Kind(); {
	case n.idle(), kind == rawjson.Null && e.op == Delete:
		return true
	case kind == rawjson.Null || n.target && e.op == Set:
		e.patch.Replace(j)
		ok = e.write(j, n, steps)
	case n.target && kind != rawjson.Array:
		return e.fail(status.NoList, value.OfJSON(j))
	case n.target && len(e.values) == 0:
		return true
	case n.target:
		e.patch.Enter(j)
		e.patch.Extend()
		ok = !slices.ContainsFunc(e.values, func(x any) bool {
			e.patch.Next()
			return !e.writeValue(rawjson.Value{}, x)
		})
		e.patch.Leave()
	default:
		e.patch.Enter(j)
		ok = e.applyToMembers(j, n, steps)
		e.patch.Leave()
		return ok
	}
	e.patch.End()
	return ok
}

// applyToMembers is applyToJSON for the children of n, in j, which the patch has entered.
func (e *editor) applyToMembers(j rawjson.Value, n *node, steps []any) bool {
	var present group[int]
	var absent group[string]
	listed, base := j.Kind() == rawjson.Array, len(e.indexes)
	for _, child := range n.children {
		v, code := e.resolver.ChildByLent(value.OfJSON(j), &child.key, child.lent(steps), &e.location)
		missing := code == status.NoKey || code == status.NoIndex
		switch found, _ := v.JSON(); {
		case e.guesses(child, listed && code != status.Mismatch):
			return false
		case code == status.OK:
			if i := j.IndexOf(found); len(n.children) == 1 || present.join(i, child) {
				e.indexes = append(e.indexes, i)
			}
		case missing && e.op == Delete:
		case code == status.NoKey:
			absent.join(child.key.Name, child)
		case missing && child.key.Appends(j.Len()):
			absent.join("", child)
		default:
			return e.at(child, listed, e.fail(code, v))
		}
	}

	nodes, visited := present.nodes, e.indexes[base:]
	if len(n.children) == 1 {
		nodes = n.children[:len(visited)]
	}
	for i, child := range nodes {
		if child.target && e.op == Delete {
			e.indexes = append(e.indexes, visited[i])
		} else if !e.at(child, listed, e.applyToJSON(j.Nth(visited[i]), child, steps)) {
			return false
		}
	}
	if !listed {
		e.indexes = j.Shadows(e.indexes, visited)
	}
	if removed := e.indexes[base+len(visited):]; len(removed) > 0 {
		e.patch.Remove(removed)
	}
	e.indexes = e.indexes[:base]
	return len(absent.nodes) == 0 || e.extend(absent.nodes, listed, steps)
}

// extend adds a child for each of nodes to the container that the patch is in.
func (e *editor) extend(nodes []*node, listed bool, steps []any) bool {
	e.patch.Extend()
	for _, n := range nodes {
		if listed {
			e.patch.Next()
		} else if e.patch.Key(n.key.Name); !utf8.ValidString(n.key.Name) {
			return e.at(n, false, e.refuse(status.WriteNotUTF8, nil))
		}
		if !e.at(n, listed, e.write(rawjson.Value{}, n, steps)) {
			return false
		}
	}
	e.patch.End()
	return true
}

// write writes what n makes in place of old, which is null unless n sets it.
func (e *editor) write(old rawjson.Value, n *node, steps []any) bool {
	if n.target && e.op == Set {
		return e.writeValue(old, e.values[0])
	}
	var made any
	outer := e.plan
	e.plan = value.Plan{}
	_, ok := e.apply(place{variable: reflect.ValueOf(&made).Elem()}, n, steps)
	if ok {
		e.plan.Commit()
	}
	e.plan = outer
	return ok && e.writeValue(old, made)
}

// writeValue writes value in place of old. One that is lax becomes a number or a bool if old is one.
func (e *editor) writeValue(old rawjson.Value, x any) bool {
	x, rules := unwrap(x)
	given := reflect.ValueOf(x)
	if kind := old.Kind(); rules != nil && x != nil && (kind == rawjson.Number || kind == rawjson.True || kind == rawjson.False) {
		if given = reflect.New(reflect.TypeFor[bool]()).Elem(); kind == rawjson.Number {
			given = reflect.New(reflect.TypeFor[value.Digits]()).Elem()
		}
		if !e.convert(given, x, rules) {
			return false
		}
	}
	e.resolver.Meter.Grant(placeCredit)
	return e.encode(given, limit.Depth{})
}
