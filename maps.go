package safe

// MapGet returns m[k] and whether the key is present. A nil map is empty.
// Like m[k], it panics if k holds an unhashable dynamic value; [Path] does not.
func MapGet[M ~map[K]V, K comparable, V any](m M, k K) (V, bool) {
	v, ok := m[k]
	return v, ok
}

// MapGetOr is like [MapGet] but returns def if the key is absent.
// A stored zero value is returned as it is.
func MapGetOr[M ~map[K]V, K comparable, V any](m M, k K, def V) V {
	if v, ok := m[k]; ok {
		return v
	}
	return def
}

// MapGetOrElse is like [MapGetOr] but calls def for the default, and only on a
// miss. A nil def yields the zero value. The result is not stored in m.
func MapGetOrElse[M ~map[K]V, K comparable, V any](m M, k K, def func() V) V {
	v, ok := m[k]
	if !ok && def != nil {
		return def()
	}
	return v
}

// LookupOr returns the value that lookup finds for k, or def if it finds none
// or is nil. It suits os.LookupEnv, the Load method of a sync.Map and the Get
// method of most map types.
func LookupOr[K, V any](lookup func(K) (V, bool), k K, def V) V {
	if lookup != nil {
		if v, ok := lookup(k); ok {
			return v
		}
	}
	return def
}
