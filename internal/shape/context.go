package shape

// A Context is the state that the operations of one read share.
// It can be used again after Reset, and then seldom allocates.
type Context struct {
	listings []*Listing
	open     int // the number of listings in use
	used     int // the most that were
}

// Reset readies c for another read, and drops all that it knew of the data.
func (c *Context) Reset() {
	for _, l := range c.listings[:c.used] {
		l.forget()
	}
	c.open, c.used = 0, 0
}
