package shape

import "github.com/safe/safe/internal/rawjson"

// A Context is the state that the operations of one read share.
// It can be used again after Reset, and then seldom allocates.
type Context struct {
	Meter
	Branched bool           // the path has branched, so that nobody named the values it meets
	Position int            // the index that was last taken in a list, from its start
	BadJSON  *rawjson.Error // for the fault of that name, and for HugeJSON

	Lax                  bool
	Dry                  bool // no method of the data is called, and nothing large is looked through
	Skipped, SkippedText bool // a dry read would have called MarshalJSON, or MarshalText

	documents  map[Place]document
	marshalled map[Place]marshalled
	unpaid     bool // the text being parsed has been counted as data already

	listings []*Listing
	open     int // the number of listings in use
	used     int // the most that were
}

// Reset readies c for another read, and drops all that it knew of the data.
func (c *Context) Reset() {
	for _, l := range c.listings[:c.used] {
		l.forget()
	}
	c.reset()
	if len(c.documents) > 0 {
		c.releaseDocuments()
	}
	c.open, c.used, c.marshalled, c.BadJSON = 0, 0, nil, nil
	c.Branched, c.Lax, c.Dry, c.Skipped, c.SkippedText = false, false, false, false, false
}

func (c *Context) releaseDocuments() {
	for _, d := range c.documents {
		if d.err == nil {
			d.root.Doc.Release()
		}
	}
	if len(c.documents) > large {
		c.documents = nil
	}
	clear(c.documents)
}
