package safe

// Deref returns *p and true, or the zero value and false if p is nil.
// For a chain of pointers, use [Path].
func Deref[T any](p *T) (T, bool) {
	if p != nil {
		return *p, true
	}
	var zero T
	return zero, false
}

// DerefOr returns *p, or def if p is nil.
// A pointer to a zero value yields that value.
func DerefOr[T any](p *T, def T) T {
	if p != nil {
		return *p
	}
	return def
}
