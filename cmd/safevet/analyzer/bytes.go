package analyzer

import (
	"go/types"
	"slices"

	"github.com/safe/safe/internal/syntax"
)

// This file restates when the library takes a root that is a plain []byte for JSON text.
// That also depends on how the bytes start, which is not known here.

// hasPlainBytesRoot reports whether the root of r is a []byte, or points to one.
func (c *checker) hasPlainBytesRoot(r read) bool {
	v := value{typ: c.TypesInfo.TypeOf(r.root)}.indirect()
	return v.known() && isSliceOf(v.typ, types.Typ[types.Byte])
}

// mayReadJSON reports whether such a root is JSON text to the steps of r, if it starts as that.
func mayReadJSON(r read) bool {
	if !r.complete || hasSecondSegment(r.steps) {
		return true
	}
	if len(r.steps) == 1 && r.steps[0].Kind == syntax.Wildcard {
		return false // Even after "..".
	}
	return slices.ContainsFunc(r.steps, func(s step) bool {
		return s.Descend || !s.selectsElements() || s.Kind == syntax.Filter && r.isEdit()
	})
}

// needsJSON reports whether steps can find nothing in such a root, unless it is JSON text.
func needsJSON(steps []step) bool {
	if len(steps) == 0 {
		return false
	}
	return hasSecondSegment(steps) || !slices.ContainsFunc(steps, step.selectsElements)
}

func hasSecondSegment(steps []step) bool {
	end := slices.IndexFunc(steps, func(s step) bool { return !s.More })
	return end < len(steps)-1
}

// selectsElements reports whether s can stand for a place in a list.
func (s step) selectsElements() bool {
	isEnd := s.Kind == syntax.Part && s.Name == "-"
	return isEnd || s.IsIndex() || s.Kind >= syntax.Wildcard
}
