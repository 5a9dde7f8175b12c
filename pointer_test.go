package safe_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe"
)

func TestDeref(t *testing.T) {
	assert.Equal(t, hit(7), got(safe.Deref(ptr(7))))
	assert.Equal(t, miss[int](), got(safe.Deref((*int)(nil))))
	assert.Equal(t, 0, safe.DerefOr(ptr(0), 9))
	assert.Equal(t, 9, safe.DerefOr(nil, 9))
}

func ptr[T any](v T) *T { return &v }
