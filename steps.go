package safe

import (
	"github.com/safe/safe/internal/syntax"
	"github.com/safe/safe/internal/walk"
)

// A stepBuffer lets a path of the usual length stay on the stack.
type stepBuffer [8]walk.Step

// appendSteps appends the steps that args stand for.
func appendSteps(steps []walk.Step, args []any) []walk.Step {
	for i, arg := range args {
		var ok bool
		if group, isGroup := arg.([]any); isGroup {
			for _, member := range group {
				if steps, ok = appendText(steps, member); !ok {
					steps[len(steps)-1].Keep(member)
				}
			}
		} else if steps, ok = appendText(steps, arg); !ok {
			steps[len(steps)-1].Borrow(args, i)
		}
	}
	return steps
}

// appendText appends the steps of arg, and reports true, if it is an expression
// or a list of tokens. Otherwise it appends one step for the caller to fill in.
func appendText(steps []walk.Step, arg any) ([]walk.Step, bool) {
	switch arg := arg.(type) {
	case []string:
		for _, token := range arg {
			steps = append(steps, walk.Step{})
			steps[len(steps)-1].SetToken(syntax.Token, token)
		}
		return steps, true
	case Expr:
		return append(steps, arg.steps...), true
	case *Expr:
		if arg != nil {
			return append(steps, arg.steps...), true
		}
		steps = append(steps, walk.Step{})
		steps[len(steps)-1].Spoil() // It would pass for a key.
		return steps, false
	}
	return append(steps, walk.Step{}), false
}
