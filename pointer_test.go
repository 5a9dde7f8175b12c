package safe_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

func TestDeref(t *testing.T) {
	assert.Equal(t, Hit(7), Got(safe.Deref(Ptr(7))))
	assert.Equal(t, Miss[int](), Got(safe.Deref((*int)(nil))))
	assert.Equal(t, 0, safe.DerefOr(Ptr(0), 9))
	assert.Equal(t, 9, safe.DerefOr(nil, 9))
}

func TestOrZero(t *testing.T) {
	p := Ptr(7)
	assert.Same(t, p, safe.OrZero(p))

	*safe.OrZero[int](nil) = 7
	assert.Equal(t, 0, *safe.OrZero[int](nil), "each zero value is new")
}
