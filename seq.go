package safe

import (
	"iter"

	"golang.org/x/exp/constraints"
)

// SeqAt is like [At] for a sequence; a nil one is empty. If i is not negative,
// it stops the sequence at that element. Otherwise it reads to the end, so the
// sequence must have one, and holds at most -i elements at a time.
func SeqAt[E any, I constraints.Integer](seq iter.Seq[E], i I) (E, bool) {
	switch {
	case seq == nil:
		var zero E
		return zero, false
	case i < 0:
		return seqFromEnd(seq, -uint64(i))
	}
	return seqFromStart(seq, uint64(i))
}

// SeqAtOr is like [SeqAt] but returns def on a miss.
func SeqAtOr[E any, I constraints.Integer](seq iter.Seq[E], i I, def E) E {
	if e, ok := SeqAt(seq, i); ok {
		return e
	}
	return def
}

// seqFromStart returns the element that has skip elements before it.
func seqFromStart[E any](seq iter.Seq[E], skip uint64) (E, bool) {
	for e := range seq {
		if skip == 0 {
			return e, true
		}
		skip--
	}
	var zero E
	return zero, false
}

// seqFromEnd returns the oldest of the last n elements. The ring grows with the
// elements that arrive, since n may be far more than there are.
func seqFromEnd[E any](seq iter.Seq[E], n uint64) (E, bool) {
	var ring []E
	oldest := 0
	for e := range seq {
		if uint64(len(ring)) < n {
			ring = append(ring, e)
			continue
		}
		ring[oldest] = e
		if oldest++; oldest == len(ring) {
			oldest = 0
		}
	}
	if uint64(len(ring)) < n {
		var zero E
		return zero, false
	}
	return ring[oldest], true
}
