package edit_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

// This file makes a random path into the data of twin_test.go, and holds the edit to twin_model_test.go.

// A move is a segment of a path. With no keys it is a wildcard.
type move struct {
	keys    []any // names and indexes
	descend bool
}

func (m move) branches() bool { return m.descend || len(m.keys) != 1 }

func (m move) String() string {
	selectors := make([]string, len(m.keys))
	for i, key := range m.keys {
		selectors[i] = fmt.Sprintf("%#v", key)
	}
	inside := cmp.Or(strings.Join(selectors, ","), "*")
	if m.descend {
		return "..[" + inside + "]"
	}
	return "[" + inside + "]"
}

// moves returns a path with at most one "..". It mostly goes where root has a value, and for
// an append or an insert it mostly ends at a slice, or in one.
func (c *chooser) moves(root *cell, op string) []move {
	var moves []move
	var toSlice int
	walker, p := new(twinEdit), position{cell: root}
	for range 1 + c.pick(5) {
		var children []position
		container, ok := walker.open(p, false, nil)
		if ok {
			children = walker.children(container, false)
		}
		if ok && container.holds.shape.kind == aSlice {
			toSlice = len(moves)
		}
		if len(children) == 0 || container.shape == pairShape && c.pick(4) > 0 {
			break
		}
		i := c.pick(len(children))
		var key any = children[i].name
		if kind := container.holds.shape.kind; kind == aSlice || kind == anArray || kind == aShelf {
			key = i
		}
		if key == "Key" || key == "Value" || key == "Valid" {
			key = "a"
		}
		moves = append(moves, move{keys: oneOf(c, nil, nil, []any{key}, []any{key}, []any{"b", key, 0, key})})
		p, _ = walker.child(p, key, false)
	}
	if op == "append" && toSlice > 0 {
		moves = moves[:toSlice]
	}
	if op == "insert" && toSlice > 0 {
		moves = append(moves[:toSlice], move{keys: oneOf(c, nil, []any{0}, []any{0}, []any{2}, []any{-1}, []any{1, 0})})
	}
	for len(moves) == 0 || len(moves) < 12 && c.pick(5) == 1 {
		moves = append(moves, move{keys: oneOf(c, nil, []any{"a"}, []any{"b"}, []any{0}, []any{1}, []any{-1})})
	}
	if c.pick(3) == 1 {
		i := c.pick(len(moves))
		moves[i].descend = true
		moves = slices.Delete(moves, c.pick(i+1), i)
	}
	return moves
}

var ops = []string{"set", "append", "insert", "delete", "update", "deleteFunc"}

// editTwin makes the edit of a trial. If that has a function, it counts its calls, and changes all or nothing.
func editTwin(op string, root any, path *safe.Expr, changes bool, calls *int) error {
	switch op {
	case "update":
		return safe.Update(root, func(v any) (any, error) {
			*calls++
			if changes {
				return stored, nil
			}
			return v, nil
		}, path)
	case "deleteFunc":
		return safe.DeleteFunc(root, func([]any, any) bool { *calls++; return changes }, path)
	}
	do := map[string]func(safe.Editor) error{"set": set(stored), "append": add(stored), "insert": insert(stored), "delete": remove}[op]
	return do(safe.Edit(root, path))
}

// checkTwins holds one edit to the model: its root, and every alias that was taken beforehand.
// It returns the traits of the trial.
func checkTwins(t *testing.T, choices []byte) (traits []string) {
	b := &builder{chooser: &chooser{choices}, t: t}
	root, rootCell := reflect.New(anyShape.typ).Elem(), newCell(anyShape, "")
	b.fill(root, rootCell, 4, true)
	b.offer(root.Addr(), &twin{shape: pointerTo(anyShape), cells: []*cell{rootCell}})
	op := oneOf(b.chooser, ops...)
	moves := b.moves(rootCell, op)
	showAll := func() (values, twins []string) {
		for _, a := range b.aliases {
			values, twins = append(values, show(t, a.value)), append(twins, a.twin().String())
		}
		return values, twins
	}
	before, twins := showAll()
	require.Equal(t, twins, before)

	path := "$"
	for _, m := range moves {
		path += m.String()
	}
	what := fmt.Sprintf("%s %s in %s, a %T", op, path, before[len(before)-1], root.Interface())
	calls := 0
	do := func(changes bool) error { return editTwin(op, root.Addr().Interface(), expr(path), changes, &calls) }
	model := func(covers bool) *twinEdit {
		e := &twinEdit{op: op, covers: covers, had: map[string]bool{}}
		if plain, ok := map[string]string{"update": "set", "deleteFunc": "delete"}[op]; ok {
			e.op, e.hasFunc = plain, true
		}
		e.find(position{cell: rootCell}, moves)
		return e
	}

	// A function that changes nothing is called for every variable, once.
	if op == "update" || op == "deleteFunc" {
		looking, err := model(false), do(false)
		require.Equal(t, looking.failed, err != nil, "%s: %v", what, err)
		if want, ok := looking.variables(); ok && err == nil {
			require.Equal(t, want, calls, what)
		}
		after, _ := showAll()
		require.Equal(t, before, after, what)
	}

	changing := model(op != "insert" && (op != "append" || descends(moves)))
	if (descends(moves) || changing.failed) && changing.isAmbiguous() {
		return nil
	}
	changing.change()
	err := do(true)

	after, twins := showAll()
	what += fmt.Sprint(": ", err)
	if changing.failed {
		require.Len(t, SentinelsOf(err), 1, what)
		require.Equal(t, before, after, what)
		return []string{"failed"}
	}
	require.NoError(t, err, what)
	require.Equal(t, twins, after, what)
	return traitsOf(op, changing)
}

// traitsOf returns what the matches of an edit have gone through.
func traitsOf(op string, e *twinEdit) (traits []string) {
	for i, p := range e.matches {
		if slices.ContainsFunc(e.matches[:i], func(other position) bool { return other.cell == p.cell }) {
			traits = append(traits, op+" by two routes")
		}
		if p.inText {
			traits = append(traits, op+" in text")
		}
		for at := p.holder; at != nil; at = at.holder {
			if at.holds != nil {
				traits = append(traits, fmt.Sprint(op, " through kind ", at.holds.shape.kind))
			}
		}
	}
	slices.Sort(traits)
	return slices.Compact(traits)
}

func TestEditsOfSharedValuesFollowTheModel(t *testing.T) {
	runs := Scaled(30_000)
	r, counts := rand.New(rand.NewPCG(11, 12)), map[string]int{}
	for range runs {
		for _, trait := range checkTwins(t, slices.Concat(RandomChoices(r), RandomChoices(r))) {
			counts[trait]++
		}
	}
	assert.Greater(t, counts["failed"], runs/10)
	if testing.Short() {
		return // So few runs do not reach each of the rare cases.
	}
	for _, op := range ops {
		assert.Greater(t, counts[op+" by two routes"], 10, op)
		assert.Greater(t, counts[op+" in text"], 10, op)
		for _, kind := range []shapeKind{aMap, aSlice, anArray, aStruct, aWrapper, aPair, somePairs, aShelf} {
			assert.Greater(t, counts[fmt.Sprint(op, " through kind ", kind)], 0, "%s through kind %d", op, kind)
		}
	}
}

func FuzzEditShared(f *testing.F) {
	r := rand.New(rand.NewPCG(13, 14))
	for range 20 {
		f.Add(RandomChoices(r))
	}
	f.Fuzz(func(t *testing.T, choices []byte) { checkTwins(t, choices) })
}
