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
					steps = append(steps, checked(walk.Kept(member), member))
				}
			}
		} else if steps, ok = appendText(steps, arg); !ok {
			steps = append(steps, checked(walk.Borrowed(args, i), arg))
		}
	}
	return steps
}

// appendText appends the steps of arg, and reports true, if it is an expression
// or a list of tokens.
func appendText(steps []walk.Step, arg any) ([]walk.Step, bool) {
	switch arg := arg.(type) {
	case []string:
		for _, token := range arg {
			steps = append(steps, walk.Step{Selector: syntax.NewToken(syntax.Token, token)})
		}
		return steps, true
	case Expr:
		return append(steps, arg.steps...), true
	case *Expr:
		if arg != nil {
			return append(steps, arg.steps...), true
		}
	}
	return steps, false
}

// checked returns step, marked as bad if it was made from a nil *Expr, which
// would otherwise pass for a key.
func checked(step walk.Step, arg any) walk.Step {
	if _, isExpr := arg.(*Expr); isExpr {
		return step.Bad()
	}
	return step
}
