package analyzer

import (
	"fmt"
	"go/ast"
	"go/types"
	"strconv"

	"golang.org/x/tools/go/analysis"

	"github.com/safe/safe/internal/fields"
	"github.com/safe/safe/internal/syntax"
)

const parseFirst = "; if it holds JSON, read the result of safe.ParseJSON"

func (v value) isScalar() bool {
	_, isStruct := v.typ.Underlying().(*types.Struct)
	_, isList := v.element()
	key, _ := v.entry()
	return !isStruct && !isList && key == nil
}

// apply returns the value that s leads to from v. If it can lead to none, apply
// reports that and returns an unknown value, which ends the check.
func (c *checker) apply(v value, s step) value {
	element, isList := v.element()
	key, entry := v.entry()
	record, isStruct := v.typ.Underlying().(*types.Struct)
	_, isGoMap := v.typ.Underlying().(*types.Map)
	named := s.Kind == syntax.Name || s.Kind == syntax.Token || s.Kind == syntax.Part
	lists := s.Kind == syntax.Wildcard || s.Kind == syntax.Filter

	switch {
	case named && is(v.typ, types.IsString) && v.isScalar():
		return c.reject(s, "cannot step into %s%s", c.show(v.typ), parseFirst)
	case named && !s.IsIndex() && !s.More && isSliceOf(v.typ.Underlying(), types.Typ[types.Byte]):
		return c.reject(s, "%s is not an index of %s%s", c.describe(s), c.show(v.typ), parseFirst)
	case v.isScalar():
		return c.reject(s, "cannot step into %s", c.show(v.typ))
	case s.Descend || s.More || named && v.isPairs() || v.isPair() && !s.Branches():
		return value{}
	case lists && isList && isStruct && v.hasFields():
		return value{} // By value, or through a named embedded field, it is listed as a struct.
	case s.Branches() && isList:
		return element
	case s.Kind == syntax.Slice:
		return c.reject(s, "cannot slice %s, which is not a list", c.show(v.typ))
	case lists && key != nil && v.listsKeys():
		return entry
	case lists && key != nil && !v.hasFields():
		return c.reject(s, "cannot list %s, which has no Keys or Range method", c.show(v.typ))
	case lists, isStruct && named && s.variable:
		return value{}
	}

	var table *fields.Table
	if isStruct && named {
		table = fieldsOf(record)
		f := table.Lookup(s.Name, s.scope())
		if readable := f != nil && f.Problem == fields.None; readable && (!f.Late || key == nil && !isList) {
			return v.field(f)
		} else if readable {
			return value{}
		}
		if len(table.Maps(s.scope())) > 0 {
			c.checkInlineKey(v, s, table)
			return value{}
		}
	}
	asIndex, asKey := isList && s.IsIndex(), key != nil && s.suits(key)
	switch {
	case asIndex && asKey:
		return value{}
	case asIndex:
		if array, ok := v.typ.Underlying().(*types.Array); ok && !s.variable {
			if _, ok := s.Index.Position(int(array.Len())); !ok {
				return c.reject(s, "the index is out of range for %s", c.show(v.typ))
			}
		}
		return element
	case asKey && s.Kind == syntax.Key && !s.grouped && !isGoMap && !isNamed(v.typ, "sync", "Map") && isOpaque(s.typ):
		return c.reject(s, "a key of type %s reaches the methods of %s only as []any{key}", c.show(s.typ), c.show(v.typ))
	case asKey:
		return entry
	case table != nil:
		return c.rejectField(v, s, table)
	case key != nil:
		return c.reject(s, "%s cannot be a key of %s", c.describe(s), c.show(v.typ))
	case isList:
		return c.reject(s, "%s is not an index of %s", c.describe(s), c.show(v.typ))
	}
	return c.reject(s, "%s is not a field name of %s", c.describe(s), c.show(v.typ))
}

// suits reports whether s can be converted to a key of type key.
func (s step) suits(key types.Type) bool {
	switch {
	case isDynamic(key):
		return true
	case s.Kind == syntax.Key && is(s.typ, types.IsFloat):
		return is(key, types.IsInteger|types.IsFloat)
	case s.Kind == syntax.Key:
		return isGeneric(key) || isGeneric(s.typ) || types.ConvertibleTo(s.typ, key)
	case s.Kind != syntax.Index && unmarshals(key):
		return true
	case is(key, types.IsString):
		return s.Kind != syntax.Index
	}
	return is(key, types.IsInteger|types.IsFloat) && (s.Kind == syntax.Index || s.Numeric)
}

// isOpaque reports whether a key of type t holds a pointer or an unexported field.
func isOpaque(t types.Type) bool {
	switch t := t.Underlying().(type) {
	case *types.Pointer, *types.Chan:
		return true
	case *types.Array:
		return isOpaque(t.Elem())
	case *types.Struct:
		for f := range t.Fields() {
			_, isStruct := f.Type().Underlying().(*types.Struct)
			if f.Name() != "_" && (isOpaque(f.Type()) || !f.Exported() && !isStruct) {
				return true
			}
		}
	}
	return false
}

func (c *checker) describe(s step) string {
	switch {
	case s.variable || s.Kind == syntax.Key:
		return "a step of type " + c.show(s.typ)
	case s.Kind == syntax.Index:
		return s.Index.String()
	}
	return syntax.Quote(s.Name)
}

func (c *checker) reject(s step, format string, args ...any) value {
	c.ReportRangef(s.source, format, args...)
	return value{}
}

// rejectField reports that s names no field that can be read in the struct v.
func (c *checker) rejectField(v value, s step, table *fields.Table) value {
	name, owner := syntax.Quote(s.Name), c.show(v.typ)
	d := analysis.Diagnostic{Pos: s.source.Pos(), End: s.source.End(), Message: owner + " has no field " + name}
	switch f := table.Lookup(s.Name, fields.All); {
	case f == nil:
	case f.Problem == fields.Ambiguous:
		return c.reject(s, "field %s of %s is ambiguous", name, owner)
	case f.Problem == fields.Unexported:
		d.Message = fmt.Sprintf("field %s of %s is unexported", name, owner)
	default:
		return c.reject(s, "field %s of %s is tagged `json:\"-\"`, so only a string step reaches it", name, owner)
	}
	suggestField(&d, s, table)
	c.Report(d)
	return value{}
}

// checkInlineKey reports s, which goes to an inline map of the struct v, if it looks meant for a field.
func (c *checker) checkInlineKey(v value, s step, table *fields.Table) {
	guess, _ := nearest(s.Name, table, s.scope())
	if s.grouped || !isSlip(s.Name, guess) {
		return
	}
	d := analysis.Diagnostic{Pos: s.source.Pos(), End: s.source.End()}
	d.Message = c.show(v.typ) + " has no field " + syntax.Quote(s.Name) + ", so that is a key of its inline map"
	suggestField(&d, s, table)
	c.Report(d)
}

// suggestField adds to d the name in table that s may have been meant as, if there is one.
func suggestField(d *analysis.Diagnostic, s step, table *fields.Table) {
	guess, alone := nearest(s.Name, table, s.scope())
	if guess == "" {
		return
	}
	d.Message += "; did you mean " + syntax.Quote(guess) + "?"
	_, isLiteral := s.source.(*ast.BasicLit)
	if isLiteral && s.typ != nil && alone {
		d.SuggestedFixes = replacement(s.source, strconv.Quote(guess))
	}
}
