package decoded

import (
	"reflect"
	"slices"

	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/value"
)

// This file has the edits of one key, in one map or in each of many. Those maps are the rows.
// Its functions take a document from [Root], and at least one step.

// Set stores x, which is decoded JSON or a scalar, at steps.
func Set(doc any, steps []any, x any) bool {
	last := len(steps) - 1
	parent := follow(doc, steps[:last])
	if parent == nil || branches(steps[last]) {
		return setInRows(doc, steps, x)
	}
	if !IsScalar(x) {
		if !canCopy(x, 1) {
			return false
		}
		x = copyOf(x)
	}

	switch step := steps[last].(type) {
	case string:
		object, _ := parent.(map[string]any)
		if object != nil {
			object[step] = x
			return true
		}
	case int:
		list, _ := parent.([]any)
		i, ok := Position(step, len(list))
		if ok {
			list[i] = x
			return true
		}
	}
	return false
}

func setInRows(doc any, steps []any, x any) bool {
	if !hasBranch(steps) || !canCopy(x, 1) {
		return false
	}
	s := newSearch()
	defer s.release()
	key, ok := s.findRowsToFill(doc, steps)
	if !ok || !canCopy(x, len(s.matches)) {
		return false
	}

	isShared := !isContainer(x)
	x = copyOf(x) // It may hold one of the rows.
	for _, row := range s.matches {
		stored := x
		if !isShared {
			stored = copyOf(x)
		}
		row.(map[string]any)[key] = stored
	}
	return true
}

// Delete deletes the key at steps.
func Delete(doc any, steps []any) bool {
	if row, key, ok := onlyRow(doc, steps); ok {
		delete(row, key)
		return true
	}
	if !hasBranch(steps) {
		return false
	}

	s := newSearch()
	defer s.release()
	key, ok := s.findRows(doc, steps)
	if !ok {
		return false
	}
	for _, row := range s.matches {
		delete(row.(map[string]any), key)
	}
	return true
}

// Append adds values, each of which is as for Set, to the list at steps.
func Append(doc any, steps []any, values []any) bool {
	if len(values) == 0 || !canCopyAll(values, 1) {
		return false
	}
	if row, key, ok := onlyRow(doc, steps); ok && row != nil {
		list, ok := listIn(row, key)
		if ok {
			row[key] = appended(list, detached(values))
		}
		return ok
	}
	return hasBranch(steps) && appendInRows(doc, steps, values)
}

func appendInRows(doc any, steps []any, values []any) bool {
	s := newSearch()
	defer s.release()
	key, ok := s.findRowsToFill(doc, steps)
	if !ok || !canCopyAll(values, len(s.matches)) {
		return false
	}
	for _, row := range s.matches {
		list, ok := listIn(row.(map[string]any), key)
		if !ok || !s.countCopy(list, len(values)) {
			return false
		}
		s.lists = append(s.lists, list)
	}
	values = detached(values)

	// The lists that grow in place do so first. Others may overlap them, and are to be copied with the result.
	for i, list := range s.lists {
		if hasRoom(list, len(values)) {
			s.matches[i].(map[string]any)[key] = appended(list, values)
			s.matches[i] = nil
		}
	}
	for i, list := range s.lists {
		row, isLeft := s.matches[i].(map[string]any)
		if !isLeft {
			continue
		}
		// A row that is there twice may have lost its room to itself.
		if cap(list) > len(list) && len(row[key].([]any)) > len(list) {
			continue
		}
		row[key] = appended(list, values)
	}
	return true
}

// detached returns values, or a copy if they hold anything. That may be the very list that is to change.
func detached(values []any) []any {
	if !slices.ContainsFunc(values, isContainer) {
		return values
	}
	copies := make([]any, len(values))
	for i, x := range values {
		copies[i] = copyOf(x)
	}
	return copies
}

func isContainer(x any) bool {
	switch x.(type) {
	case map[string]any, []any:
		return true
	}
	return false
}

// countCopy is count for making a list longer by n. Very many rows may share a long one.
func (s *search) countCopy(list []any, n int) bool {
	const short = 256
	return len(list) <= short || hasRoom(list, n) && s.earn(list, len(list)) || s.count(list, len(list), limit.Keep)
}

// listIn returns the list that row has under key, or nil if that is absent or null.
// It reports false for any other value.
func listIn(row map[string]any, key string) ([]any, bool) {
	x := row[key]
	list, isList := x.([]any)
	return list, isList || x == nil
}

// appended returns list with copies of values after it. It grows in place only over nils, as the
// rest of the array may belong to a longer list.
func appended(list, values []any) []any {
	n := len(list)
	switch {
	case list == nil:
		list = make([]any, 0, len(values))
	case !hasRoom(list, len(values)):
		list = slices.Clip(list)
	}
	list = append(list, values...)
	for i, x := range values {
		if isContainer(x) {
			list[n+i] = copyOf(x)
		}
	}
	return list
}

// hasRoom reports whether n nils follow the list in its array.
func hasRoom(list []any, n int) bool {
	if cap(list)-len(list) < n {
		return false
	}
	return !slices.ContainsFunc(list[len(list):len(list)+n], func(x any) bool { return x != nil })
}

// A Form returns the number x with the type of the number old, if it fits that.
type Form func(old, x any) any

// Update replaces each value at steps with what f makes of it, if T is a predeclared scalar.
// It has called f if it reports true, and the error is that of f.
func Update[T any](doc any, steps []any, f func(T) (T, error), inFormOf Form) (bool, error) {
	var zero T
	if !IsScalar(zero) || reflect.TypeFor[T]().PkgPath() != "" {
		return false, nil
	}
	s := newSearch()
	defer s.release()
	key, ok := s.findRows(doc, steps)
	if !ok || hasRepeats(s.matches) {
		return false, nil
	}

	// Each row that has a value gets an offer, and stays among the matches.
	type offer struct {
		given  T
		stored any // the old value, and then the new one, or nil if that is the same
	}
	offers := make([]offer, 0, len(s.matches))
	for _, row := range s.matches {
		old := row.(map[string]any)[key]
		if old == nil {
			continue
		}
		given, ok := as[T](old)
		if !ok || !isPlainScalar(old) {
			return false, nil
		}
		s.matches[len(offers)] = row
		offers = append(offers, offer{given, old})
	}

	for i := range offers {
		o := &offers[i]
		result, err := f(o.given)
		if err != nil {
			return true, err
		}
		o.stored = replacement(o.stored, o.given, result, inFormOf)
	}
	for i, o := range offers {
		if o.stored != nil {
			s.matches[i].(map[string]any)[key] = o.stored
		}
	}
	return len(offers) > 0, nil
}

// replacement returns what is to be stored for old, of which a function was given a T, and has
// returned result. It returns nil if nothing is.
func replacement[T any](old any, given, result T, inFormOf Form) any {
	if any(result) == any(given) {
		return nil
	}
	if _, isSameType := old.(T); isSameType {
		return result
	}
	// To change a decoded number as an int is common enough to save the general rule.
	_, isFloat := old.(float64)
	if i, isInt := any(result).(int); isFloat && isInt && i == int(int32(i)) {
		return float64(i)
	}
	return inFormOf(old, result)
}

// isPlainScalar reports whether x is of one of the types that decoders give to a scalar.
func isPlainScalar(x any) bool {
	switch x.(type) {
	case string, float64, bool, int, int64:
		return true
	}
	return value.TypeOf(reflect.TypeOf(x)).Scalar == value.Decimal
}

// hasRepeats reports whether some map is in rows twice.
func hasRepeats(rows []any) bool {
	if len(rows) < 2 {
		return false
	}
	addresses := make([]uintptr, len(rows))
	for i, row := range rows {
		addresses[i] = reflect.ValueOf(row).Pointer()
	}
	slices.Sort(addresses)
	return len(slices.Compact(addresses)) < len(rows)
}

// onlyRow returns the row and the key of steps that do not branch.
func onlyRow(doc any, steps []any) (row map[string]any, key string, ok bool) {
	last := len(steps) - 1
	key, isName := steps[last].(string)
	if !isName {
		return nil, "", false
	}
	row, ok = follow(doc, steps[:last]).(map[string]any)
	return row, key, ok
}

// findRows sets the matches to the rows, for an edit that passes over what is absent, and returns
// the key. A row may lack that, and may be there several times.
func (s *search) findRows(doc any, steps []any) (key string, ok bool) {
	if row, key, ok := onlyRow(doc, steps); ok {
		s.matches = append(s.matches, row)
		return key, true
	}

	// After any other descent, one match could lie below another.
	last := len(steps) - 1
	if hasDescent(steps[:last]) {
		return "", false
	}
	if name, ok := steps[last].(descent); ok {
		s.forEdit = true
		return string(name), s.run(doc, steps)
	}

	key, ok = steps[last].(string)
	if !ok || !s.run(doc, steps[:last]) {
		return "", false
	}
	s.matches = slices.DeleteFunc(s.matches, func(match any) bool {
		_, isRow := match.(map[string]any)
		ok = ok && (isRow || nameOutside(match) == no)
		return !isRow
	})
	return key, ok
}

// findRowsToFill is findRows for steps that branch, and an edit that makes what is absent.
// It gives up unless there is a row, and nothing but the key has to be made.
func (s *search) findRowsToFill(doc any, steps []any) (key string, ok bool) {
	last := len(steps) - 1
	if hasDescent(steps) {
		key, ok = s.findRows(doc, steps)
		return key, ok && len(s.matches) > 0
	}

	end := last
	for end > 0 && !branches(steps[end-1]) {
		end--
	}
	key, ok = steps[last].(string)
	if !ok || !s.run(doc, steps[:end]) {
		return "", false
	}
	for i, match := range s.matches {
		if end < last {
			match = follow(match, steps[end:last])
			s.matches[i] = match
		}
		if row, _ := match.(map[string]any); row == nil {
			return "", false
		}
	}
	return key, len(s.matches) > 0
}

// IsScalar reports whether x is a string, a bool or a number, of any type.
func IsScalar(x any) bool {
	kind := reflect.ValueOf(x).Kind()
	return kind == reflect.String || kind == reflect.Bool || number.IsNumber(kind)
}

// canCopy reports whether x is decoded JSON or a scalar, and to copy it for so many rows is
// far from the limit on work.
func canCopy(x any, rows int) bool {
	return canCopyAll([]any{x}, rows)
}

// canCopyAll is canCopy for several values together.
func canCopyAll(values []any, rows int) bool {
	const (
		free      = 8  // the values that each place pays for
		costOfOne = 16 // more than the engine counts for any
	)
	left := max(free, int(limit.Default.Fixed)/costOfOne/rows)
	return countValues(values, &left, 0)
}

// countValues takes the number of values in list, at any depth, from *left. It reports false if
// they are too many, or not all decoded JSON or scalars.
func countValues(list []any, left *int, depth int) bool {
	for _, x := range list {
		if !countValue(x, left, depth) {
			return false
		}
	}
	return true
}

func countValue(x any, left *int, depth int) bool {
	*left--
	if *left < 0 || depth == maxDepth {
		return false
	}
	switch x := x.(type) {
	case []any:
		return countValues(x, left, depth+1)
	case map[string]any:
		for _, member := range x {
			if !countValue(member, left, depth+1) {
				return false
			}
		}
		return true
	}
	return x == nil || IsScalar(x)
}

// copyOf returns a deep copy of x, for which canCopy is true.
func copyOf(x any) any {
	switch original := x.(type) {
	case []any:
		if original == nil {
			return x
		}
		list := make([]any, len(original))
		for i, element := range original {
			list[i] = copyOf(element)
		}
		return list
	case map[string]any:
		if original == nil {
			return x
		}
		object := make(map[string]any, len(original))
		for key, member := range original {
			object[key] = copyOf(member)
		}
		return object
	}
	return x
}
