package status_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe/internal/status"
)

// Absent and Final go by the order of the codes, so a new code in the wrong group shows here.
func TestTheGroupsAgreeWithTheClasses(t *testing.T) {
	var final []status.Code
	for i := range status.Count {
		code := status.Code(i)
		class := code.Class()
		assert.Equal(t, class == status.NotFound || class == status.Null, code.Absent(), code)
		assert.Equal(t, code == status.OK || code == status.Stopped, class == status.NoError, code)
		if code.Final() {
			final = append(final, code)
		}
	}
	assert.Equal(t, []status.Code{
		status.Stopped, status.UncopyableKey, status.BadStep, status.OperandSkipped, status.OperandFailed, status.NoOrder, status.BadPattern,
		status.BadJSON, status.HugeJSON, status.SliceTooLong, status.UncheckedKey, status.TooDeep, status.TooMuch,
	}, final)
}
