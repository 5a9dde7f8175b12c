package failure_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/status"
)

func TestOnlyTheCodeSaysWhetherItHasFailed(t *testing.T) {
	assert.True(t, failure.Failure{}.OK())
	assert.True(t, failure.Failure{Op: failure.Edit, Segments: 2}.OK())
	assert.False(t, failure.Failure{Code: status.NoKey}.OK())
}
