package explain

import (
	"reflect"
	"strconv"
	"strings"

	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/old/search"
	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/syntax"
)

// label returns step i of those that step stands for, as a path shows it.
func label(step *search.Step, i int, args []any) (sel syntax.Selector) {
	switch step.Source {
	case search.Parsed:
		return step.Selector
	case search.Tokens:
		sel.SetToken(syntax.Token, step.Tokens[i])
		return sel
	}
	return literalLabel(reflect.ValueOf(step.Literal(i, args)))
}

func keyLabel(key shape.Value) *syntax.Selector {
	sel := literalLabel(key.Reflect())
	return &sel
}

// literalLabel returns the selector for a map key. A key that has no short text is
// shown by its type, since no String method may be called.
func literalLabel(key reflect.Value) syntax.Selector {
	if n, ok := number.Of(key); ok {
		return syntax.Selector{Kind: syntax.Index, Index: n}
	}
	sel := syntax.Selector{Kind: syntax.Key}
	switch {
	case !key.IsValid():
		sel.Name = "nil"
	case key.Kind() == reflect.String:
		sel.Kind, sel.Name = syntax.Name, key.String()
	case key.Kind() == reflect.Bool:
		sel.Name = strconv.FormatBool(key.Bool())
	case key.CanFloat():
		sel.Name = "(" + strconv.FormatFloat(key.Float(), 'g', -1, key.Type().Bits()) + ")"
	default:
		sel.Name = "(" + typeName(key.Type()) + ")"
	}
	return sel
}

// nameOf says what v is, without its value.
func nameOf(v *shape.Value) string {
	if j, ok := v.JSON(); ok {
		return [...]string{
			rawjson.Null: "null", rawjson.False: "JSON bool", rawjson.True: "JSON bool", rawjson.Number: "JSON number",
			rawjson.String: "JSON string", rawjson.Array: "JSON array", rawjson.Object: "JSON object",
		}[j.Kind()]
	}
	switch t := v.GoType(); {
	case t == nil:
		return "null"
	case t.Kind() == reflect.Pointer && v.IsNil():
		return "nil " + typeName(t)
	default:
		return typeName(t)
	}
}

// typeName returns the name of t as a message shows it.
func typeName(t reflect.Type) string {
	known := &shape.TypeOf(t).Name
	if name := known.Load(); name != nil {
		return *name
	}
	name := spellType(t)
	known.Store(&name)
	return name
}

func spellType(t reflect.Type) string {
	name := strings.ReplaceAll(t.String(), "interface {}", "any")
	if before, _, literal := strings.Cut(name, "struct {"); literal {
		name = before + "struct{…}"
	}
	return syntax.Cut(strings.ReplaceAll(name, "[]uint8", "[]byte"))
}
