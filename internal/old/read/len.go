package read

import (
	"github.com/safe/safe/internal/old/convert"
	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/old/status"
)

// Len returns the number of children that "*" selects in the first match.
func Len(root any, args []any, exprs Exprs) (n int, ok bool) {
	var p *Program
	hops := args
	if len(args) == 1 {
		if p = exprs(0, -1); p != nil {
			hops = p.hops
		}
	}
	x, _ := unwrap(root)
	w := walk{v: shape.Of(x)}
	if w.advance(hops, p); w.fault == status.OK {
		if t, fault := w.v.Open(nil); fault == status.OK {
			n, ok = t.QuickCount(&w.v)
		}
	}
	if w.end(); ok {
		return n, true
	}

	r := newReader(false)
	r.take = (*reader).count
	v, way := r.start(root), RouteOf(&r.steps, args, 0, exprs)
	r.first(&v, &way, args)
	n, ok = r.length, r.found
	r.length = 0
	r.release()
	return n, ok
}

// count sets r.length to that of the match, if it has one.
func (r *reader) count() bool {
	n, fault := r.Children(&r.Match)
	r.length, r.converter.Failure = n, convert.FailureOf(fault)
	return fault == status.OK
}
