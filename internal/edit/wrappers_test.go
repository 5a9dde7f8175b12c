package edit_test

import (
	"container/list"
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
)

// A tracked is a wrapper with state of its own.
type tracked[T any] struct {
	Value T
	Valid bool
	id    int
}

func TestAnElementOfAListStaysLinked(t *testing.T) {
	l := list.New()
	first, second := l.PushBack(1), l.PushBack(2)
	require.NoError(t, errors.Join(safe.Edit(first).Set(9), safe.Edit(second).Set(nil)))
	assert.Same(t, second, first.Next())
	assert.Same(t, first, second.Prev())
	assert.Equal(t, []any{9, nil}, []any{first.Value, second.Value})
}

func TestOnlyWhatAWrapperWrapsIsSet(t *testing.T) {
	old := tracked[int]{1, true, 7}
	type row struct {
		Field, Null, Whole, Lax tracked[int]
		Nested                  tracked[tracked[int]]
		Entries                 map[string]tracked[int]
		Pointer                 *tracked[int]
		List                    []tracked[int]
	}
	v := row{old, old, old, old, tracked[tracked[int]]{old, false, 8}, map[string]tracked[int]{"a": old}, &old, []tracked[int]{old}}
	require.NoError(t, errors.Join(
		safe.Edit(&v, "Field").Set(2),
		safe.Edit(&v, "Null").Set(nil),
		safe.Edit(&v, "Whole").Set(tracked[int]{Value: 2}),
		safe.Edit(&v, "Lax").Set(safe.Lax("2")),
		safe.Edit(&v, "Nested").Set(2),
		safe.Edit(&v, "Entries", "a").Set(2),
		safe.Edit(&v, "Entries", "b").Set(2),
		safe.Edit(&v, "Pointer").Set(2),
		safe.Edit(&v, "List").Set([]int{2}),
	))
	kept, fresh := tracked[int]{2, true, 7}, tracked[int]{2, true, 0}
	assert.Equal(t, row{
		Field:   kept,
		Null:    tracked[int]{id: 7},
		Whole:   tracked[int]{Value: 2},
		Lax:     kept,
		Nested:  tracked[tracked[int]]{kept, true, 8},
		Entries: map[string]tracked[int]{"a": kept, "b": fresh},
		Pointer: &fresh,
		List:    []tracked[int]{fresh},
	}, v)
	assert.Equal(t, tracked[int]{1, true, 7}, old)
}
