package bounds

import (
	"go/ast"
	"go/constant"
	"go/types"
	"regexp"
	"strings"
)

// This file knows the results of a Regexp.

// compiled returns what a call of function gives, if that compiles a regexp from the constant source. Otherwise it returns nil.
func compiled(function types.Object, source constant.Value) *regexp.Regexp {
	if function == nil || function.Pkg() == nil || function.Pkg().Path() != "regexp" || !strings.Contains(function.Name(), "Compile") {
		return nil
	}
	if source == nil || source.Kind() != constant.String {
		return nil
	}
	pattern, _ := regexp.Compile(constant.StringVal(source))
	return pattern
}

// describeRegexpCall is describeCall for the package regexp.
func (w *walker) describeRegexpCall(c call) bool {
	name, v := c.function.Name(), c.results[0]
	if c.receiver == nil {
		if len(c.args) == 1 && c.args[0].text != nil {
			v.pattern = compiled(c.function, constant.MakeString(*c.args[0].text))
		}
		return v.pattern != nil
	}

	pattern := c.receiver.pattern
	switch {
	case name == "SubexpIndex":
		v.initial.span = atLeast(-1)
		v.origin = &origin{kind: groupIndex, call: c.CallExpr}
		if pattern != nil && c.args[0].text != nil {
			v.initial.span = exactly(int64(pattern.SubexpIndex(*c.args[0].text)))
		}
	case name == "Split":
		c.madeFrom(c.args[0]).initial.span = atLeast(1)
		v.origin = &origin{kind: pieces, cause: because("%s has too few pieces", c.Args[0]), element: w.piecesOf(c, 0)}
	case strings.HasPrefix(name, "Find"):
		w.describeFind(c, pattern)
	default:
		return false
	}
	return true
}

// describeFind describes a call of a Find method. The pattern is nil if it is not known.
func (w *walker) describeFind(c call, pattern *regexp.Regexp) {
	v := c.madeFrom(c.args[0])
	v.isNilEmpty = true
	v.isObscure = v.isObscure || matchesAnything(pattern)
	length := matchLength(c.function.Name(), pattern)

	regexpExpr := ast.Unparen(c.Fun).(*ast.SelectorExpr).X
	noMatch := because("%s does not match %s", regexpExpr, c.Args[0])
	if strings.HasPrefix(c.function.Name(), "FindAll") {
		v.origin = &origin{kind: pieces, cause: because("%s has too few matches of %s", c.Args[0], regexpExpr)}
		v.origin.element = func(one *value) {
			one.initial.span = atLeast(length)
			one.origin = &origin{kind: match, cause: because("%s has too few groups", regexpExpr)}
		}
		return
	}

	v.origin = &origin{kind: match, cause: func(needed int64) string {
		if needed > length {
			return show(regexpExpr) + " has too few groups"
		}
		return noMatch(needed)
	}}
	v.floor = func() int64 {
		if w.state.factOf(v).span.least > 0 {
			return length
		}
		return 0
	}
}

// matchLength returns the length of one match from the named Find method. If that is not known,
// it returns more than any use needs.
func matchLength(method string, pattern *regexp.Regexp) int64 {
	const enough = 1 << 40
	hasGroups, hasOffsets := strings.Contains(method, "Submatch"), strings.HasSuffix(method, "Index")
	switch {
	case hasOffsets && !hasGroups:
		return 2
	case pattern == nil || !hasGroups:
		return enough
	case hasOffsets:
		return 2 * int64(1+pattern.NumSubexp())
	}
	return int64(1 + pattern.NumSubexp())
}

// matchesAnything reports whether pattern seems to match every line, as `^(\s*)(.*)$` does.
func matchesAnything(pattern *regexp.Regexp) bool {
	return pattern != nil && pattern.MatchString("") && pattern.MatchString("\x00 aZ 0.,:=/") && pattern.MatchString("a")
}
