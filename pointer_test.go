package safe_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe"
)

func TestDeref(t *testing.T) {
	assert.Equal(t, hit(7), got(safe.Deref(new(7))))
	assert.Equal(t, miss[int](), got(safe.Deref((*int)(nil))))
	assert.Equal(t, 0, safe.DerefOr(new(0), 9))
	assert.Equal(t, 9, safe.DerefOr(nil, 9))
}
