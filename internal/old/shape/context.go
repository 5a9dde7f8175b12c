package shape

import (
	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/old/work"
	"github.com/safe/safe/internal/rawjson"
)

// A Context is the state that the operations of one read share.
// It can be used again after Reset, and then seldom allocates.
type Context struct {
	work.Meter
	Position int            // the index that was last taken in a list, from its start
	BadJSON  *rawjson.Error // for the fault of that name, and for HugeJSON

	Rules                *Rules // if the root is lax
	Lax                  bool   // they apply now
	Skipped, SkippedText bool   // a dry read would have called MarshalJSON, or MarshalText

	tried     *keys.Tried // during Locate
	lateField bool        // a step has taken a field that comes after the methods of its struct

	documents
	lastWeighed *rawjson.Doc
	marshalled  map[work.Place]marshalled

	listings []*Listing
	open     int // the number of listings in use
	used     int // the most that were
}

// Reset readies c for another read, and drops all that it knew of the data.
func (c *Context) Reset() {
	for _, l := range c.listings[:c.used] {
		l.forget()
	}
	c.Meter.Reset()
	if c.firstPlace != (work.Place{}) {
		c.releaseDocuments()
	}
	c.open, c.used, c.marshalled, c.BadJSON, c.lastWeighed = 0, 0, nil, nil, nil
	c.Rules, c.Lax, c.Skipped, c.SkippedText = nil, false, false, false
}

// meter returns that of c, which may be nil.
func (c *Context) meter() *work.Meter {
	if c == nil {
		return nil
	}
	return &c.Meter
}

// A Lax marks its Root as loose about types.
type Lax struct {
	Root  any
	Rules *Rules
}

// Rules are those of a lax read. A lax root brings them, so that only a program that
// makes one links them.
type Rules struct {
	StepRules
	Values any // those of package convert
}

// StepRules are those of package lax.
type StepRules interface {
	// Step is Value.Step for an opened v, in which the strict rules have met a fault.
	Step(c *Context, v Value, k keys.Key, byName bool, fault status.Fault) (Value, bool, status.Fault)

	// Open is Value.Open where a path is to branch. If list is set, the branch suits only a list.
	Open(c *Context, v Value, list bool) (Value, *Type, status.Fault)
}
