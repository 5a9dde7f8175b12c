package safe

// OrZero returns p, or a pointer to a new zero T if p is nil. It lets a chain of
// pointers be read with no test of each, as user?.Address?.City is in other languages:
//
//	city := safe.OrZero(safe.OrZero(user).Address).City
//
// The result is for reading: if p is nil, a write through it is lost. It does not
// allocate, unless the result outlives the caller or a T is very large.
func OrZero[T any](p *T) *T {
	if p == nil {
		return new(T)
	}
	return p
}

// Deref returns *p and true, or the zero value and false if p is nil.
// For a chain of pointers, use [OrZero].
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
