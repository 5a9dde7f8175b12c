package edit

import (
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/safe/safe/internal/old/explain"
	"github.com/safe/safe/internal/old/methods"
	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/old/work"
	"github.com/safe/safe/internal/rawjson"
)

// This file plans an edit of JSON text. It mirrors apply.go, and leaves to that whatever
// has to be made: that is built as a Go value, and then written.

// holdsText reports whether cell, whose type is t, holds JSON text that the edit goes into.
// If sets is set, the edit ends there.
func (e *editor) holdsText(cell reflect.Value, t *shape.Type, sets bool) (isText, ok bool) {
	switch {
	case cell.Kind() == reflect.Pointer:
		holder := shape.TypeOf(cell.Type().Elem()).Holder
		return holder == shape.ParsedJSON || holder == shape.RawJSON && sets && !isNil(e.values[0]), true
	case !t.Bytes || !t.Marshals() || sets && reflect.TypeOf(e.values[0]) == cell.Type():
		return t.Holder == shape.ParsedJSON || t.Holder == shape.RawJSON, true
	}
	v := shape.OfReflect(cell)
	if _, fault := v.Open(&e.Context); fault != status.OK {
		return false, e.fail(fault, v)
	}
	marshalled, isText := v.JSON()
	if isText && cell.Len() > 0 && marshalled.Raw() != strings.TrimSpace(string(cell.Bytes())) {
		return false, e.refuse(explain.OtherText, cell.Type())
	}
	return isText, true
}

func isNil(value any) bool {
	value, _ = unwrap(value)
	rv := reflect.ValueOf(value)
	return !rv.IsValid() || rv.Kind() == reflect.Pointer && rv.IsNil()
}

// applyToText is apply for such a cell. It never writes to the old text, or through a pointer.
func (e *editor) applyToText(cell reflect.Value, n *node, args []any) (changed, ok bool) {
	holder := reflect.Indirect(cell)
	isParsed := methods.Pointee(cell.Type()).Kind() == reflect.Struct
	v := shape.OfReflect(holder)
	if !cell.CanSet() {
		return false, e.fail(status.Sealed, shape.OfReflect(cell))
	} else if fault := v.OpenText(&e.Context); fault != status.OK {
		return false, e.fail(fault, v)
	}
	root, _ := v.JSON()
	if e.patch.Begin(root, !isParsed); !e.applyToJSON(root, n, args) {
		return false, false
	} else if !e.patch.Changes() {
		return false, true
	}
	size := e.patch.Size()
	if rawjson.CheckSize(size) != nil {
		return false, e.refuse(explain.TooLong, nil)
	} else if !isParsed && cell.Kind() == reflect.Slice {
		e.plan.SetBytes(cell, e.patch.Bytes(size))
		return true, true
	}

	fresh := reflect.New(methods.Pointee(cell.Type()))
	if isParsed {
		result, _ := rawjson.Parse(e.patch.Result(size))
		rawjson.Store(fresh.Interface(), result, shape.RulesOf(cell.Interface()))
	} else {
		fresh.Elem().SetBytes(e.patch.Bytes(size))
	}
	if cell.Kind() != reflect.Pointer {
		fresh = fresh.Elem()
	}
	e.plan.Set(cell, fresh)
	return true, true
}

// applyToJSON adds to the patch what n asks for at j.
func (e *editor) applyToJSON(j rawjson.Value, n *node, args []any) (ok bool) {
	switch kind := j.Kind(); {
	case n.idle(), kind == rawjson.Null && e.op == Delete:
		return true
	case kind == rawjson.Null || n.target && e.op == Set:
		e.patch.Replace(j)
		ok = e.write(j, n, args)
	case n.target && kind != rawjson.Array:
		e.found = explain.Name(shape.OfJSON(j))
		return e.refuse(explain.NoList, nil)
	case n.target && len(e.values) == 0:
		return true
	case n.target:
		e.patch.Enter(j)
		e.patch.Extend()
		ok = !slices.ContainsFunc(e.values, func(value any) bool {
			e.patch.Next()
			return !e.writeValue(rawjson.Value{}, value)
		})
		e.patch.Leave()
	default:
		e.patch.Enter(j)
		ok = e.applyToMembers(j, n, args)
		e.patch.Leave()
		return ok
	}
	e.patch.End()
	return ok
}

// applyToMembers is applyToJSON for the children of n, in j, which the patch has entered.
func (e *editor) applyToMembers(j rawjson.Value, n *node, args []any) bool {
	var present group[int]
	var absent group[string]
	listed, base := j.Kind() == rawjson.Array, len(e.indexes)
	for _, child := range n.children {
		var fault status.Fault
		v := shape.OfJSON(j)
		if step := child.literal(args); step != nil {
			fault = v.Literal(&e.Context, step, child.kept)
		} else if child.key.IsName && j.Kind() == rawjson.Object {
			member, _, ok := j.Lookup(child.key.Name)
			v.SetJSON(member)
			fault = status.Found(ok)
		} else {
			_, fault = v.Step(&e.Context, &child.key)
		}
		missing := fault == status.NoKey || fault == status.NoIndex
		switch found, _ := v.JSON(); {
		case e.guesses(child, listed && fault != status.Mismatch):
			return false
		case fault == status.OK:
			if i := j.IndexOf(found); len(n.children) == 1 || present.join(i, child) {
				e.indexes = append(e.indexes, i)
			}
		case missing && e.op == Delete:
		case fault == status.NoKey:
			absent.join(child.key.Name, child)
		case missing && child.key.Appends(j.Len()):
			absent.join("", child)
		default:
			return e.at(child, listed, e.fail(fault, v))
		}
	}

	nodes, visited := present.nodes, e.indexes[base:]
	if len(n.children) == 1 {
		nodes = n.children[:len(visited)]
	}
	for i, child := range nodes {
		if child.target && e.op == Delete {
			e.indexes = append(e.indexes, visited[i])
		} else if !e.at(child, listed, e.applyToJSON(j.Nth(visited[i]), child, args)) {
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
	return len(absent.nodes) == 0 || e.extend(absent.nodes, listed, args)
}

// extend adds a child for each of nodes to the container that the patch is in.
func (e *editor) extend(nodes []*node, listed bool, args []any) bool {
	e.patch.Extend()
	for _, n := range nodes {
		if listed {
			e.patch.Next()
		} else if e.patch.Key(n.key.Name); !utf8.ValidString(n.key.Name) {
			return e.at(n, false, e.refuse(explain.NotUTF8, nil))
		}
		if !e.at(n, listed, e.write(rawjson.Value{}, n, args)) {
			return false
		}
	}
	e.patch.End()
	return true
}

// write writes what n makes in place of old, which is null unless n sets it.
func (e *editor) write(old rawjson.Value, n *node, args []any) bool {
	if n.target && e.op == Set {
		return e.writeValue(old, e.values[0])
	}
	var made any
	outer := e.plan
	e.plan = shape.Plan{}
	_, ok := e.apply(place{cell: reflect.ValueOf(&made).Elem()}, n, args)
	if ok {
		e.plan.Commit()
	}
	e.plan = outer
	return ok && e.writeValue(old, made)
}

// writeValue writes value in place of old. One that is lax becomes a number or a bool if old is one.
func (e *editor) writeValue(old rawjson.Value, value any) bool {
	value, rules := unwrap(value)
	given := reflect.ValueOf(value)
	if kind := old.Kind(); rules != nil && value != nil && (kind == rawjson.Number || kind == rawjson.True || kind == rawjson.False) {
		if given = reflect.New(reflect.TypeFor[bool]()).Elem(); kind == rawjson.Number {
			given = reflect.New(reflect.TypeFor[shape.Digits]()).Elem()
		}
		if !e.convert(given, value, rules) {
			return false
		}
	}
	e.GrantText(placeAllows)
	return e.encode(given, work.Depth{})
}
