package shape

import (
	"reflect"

	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/old/work"
	"github.com/safe/safe/internal/rawjson"
)

// This file keeps the JSON texts that one read has checked.

const costDocument = 200 // to begin one

// A document is the result of checking some text during a read.
type document struct {
	root  rawjson.Value
	err   *rawjson.Error
	text  string // kept so that its place is not used again
	bytes []byte
}

// parse checks the text, or the bytes, that are at place. It does so once in a read,
// and counts them as data if they are new.
func (c *Context) parse(place work.Place, text string, bytes []byte, isNew bool) (rawjson.Value, status.Fault) {
	d, known := c.document(place)
	if !known {
		d.text, d.bytes = text, bytes
		d.root, d.err = rawjson.Borrow(text, bytes)
		if c.remember(place, d); isNew {
			c.GrantText(len(text) + len(bytes))
		}
		c.SpendEach(len(text)+len(bytes), 1)
		c.Spend(costDocument)
	}
	switch c.BadJSON = d.err; {
	case d.err == nil:
		return d.root, status.OK
	case d.err.Limit:
		return d.root, status.HugeJSON
	}
	return d.root, status.BadJSON
}

// documents holds them by their place. Most reads have at most one.
type documents struct {
	first      document
	firstPlace work.Place
	others     map[work.Place]document
}

func (all *documents) document(place work.Place) (d document, known bool) {
	if place == all.firstPlace {
		return all.first, true
	} else if len(all.others) > 0 {
		d, known = all.others[place]
	}
	return d, known
}

func (all *documents) remember(place work.Place, d document) {
	if all.firstPlace == (work.Place{}) {
		all.first, all.firstPlace = d, place
		return
	} else if all.others == nil {
		all.others = map[work.Place]document{}
	}
	all.others[place] = d
}

func (all *documents) releaseDocuments() {
	all.first.release()
	if all.first, all.firstPlace = (document{}), (work.Place{}); len(all.others) == 0 {
		return
	}
	for _, d := range all.others {
		d.release()
	}
	if len(all.others) > work.Large {
		all.others = nil
	}
	clear(all.others)
}

func (d *document) release() {
	if d.err == nil {
		d.root.Doc.Release()
	}
}

// SmallText is the length up to which to set up a read costs more than to check the text again.
const SmallText = 2048

// Borrow moves v into the text, if it is a small and valid RawMessage or points to one. It
// then returns a Doc that the caller must release. It needs no Context.
func (v *Value) Borrow() *rawjson.Doc {
	rv := v.Typed()
	if rv.Kind() == reflect.Pointer {
		rv = rv.Elem()
	}
	if rv.Kind() != reflect.Slice || TypeOf(rv.Type()).Holder != RawJSON || !rv.CanInterface() || rv.Len() > SmallText {
		return nil
	}
	root, err := rawjson.Borrow("", rv.Bytes())
	if err == nil {
		v.SetJSON(root)
	}
	return root.Doc
}

// Adopt makes d, which is from Borrow, a text that c has checked.
func (c *Context) Adopt(d *rawjson.Doc) {
	c.remember(work.Place{Addr: reflect.ValueOf(d).Pointer()}, document{root: rawjson.Value{Doc: d}})
	c.GrantText(d.Size())
}
