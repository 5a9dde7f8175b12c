package shape

// A Context is the state that the operations of one read share.
// It can be used again after Reset, and then seldom allocates.
type Context struct {
	Meter
	Branched bool // the path has branched, so that nobody named the values it meets
	Position int  // the index that was last taken in a list, from its start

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
	c.open, c.used, c.Branched = 0, 0, false
}
