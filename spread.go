package safe

import (
	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/walk"
)

// This file is the shortcut of All and Collect: one wildcard over a decoded array.

// spread finds the decoded array in a path such as a.b[*].c.d.
// It returns the array and the steps after the wildcard, none of which branch.
func spread(root any, steps []walk.Step) (items []any, rest []walk.Step, ok bool) {
	i, ok := walk.SoleWildcard(steps)
	if !ok {
		return nil, nil, false
	}
	items, ok = lookupSteps[[]any](root, steps[:i], false)
	return items, steps[i+1:], ok
}

// eachItem yields the value at steps in each item that has one. For an item that
// it is not sure of, it calls other. It stops when either returns false.
func eachItem[T any](items []any, steps []walk.Step, yield func(T) bool, other func(item any) bool) {
	for len(items) > 0 {
		if len(steps) == 1 && steps[0].Key {
			if items = eachUnder(items, steps[0].Name, yield); len(items) == 0 {
				return
			}
		}
		if t, ok := lookupSteps[T](items[0], steps, false); ok && !yield(t) || !ok && !other(items[0]) {
			return
		}
		items = items[1:]
	}
}

// eachUnder is eachItem for one key. It returns the items from the first that it
// is not sure of, and none if yield returns false.
func eachUnder[T any](items []any, key string, yield func(T) bool) []any {
	for i, item := range items {
		if !isObject(item) {
			return items[i:]
		}
		v, present := item.(map[string]any)[key]
		if t, ok := v.(T); ok && isString(v) {
			if !yield(t) {
				return nil
			}
		} else if present {
			if t, ok = convert.Decoded[T](v); !ok {
				return items[i:]
			} else if !yield(t) {
				return nil
			}
		}
	}
	return nil
}
