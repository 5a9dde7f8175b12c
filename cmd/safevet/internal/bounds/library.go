package bounds

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"

	"golang.org/x/tools/go/types/typeutil"
)

// This file knows where input comes from. For the packages strings and bytes, see text.go.

// describeCall says what is known of the results of c, and reports whether it knows the function.
func (w *walker) describeCall(c call) bool {
	owner := c.owner()
	if owner == "" {
		return false
	}
	if len(c.args) != len(c.Args) {
		// In f(g()), the arguments have no expressions of their own.
		spread := *c.CallExpr
		spread.Args = nil
		for range c.args {
			spread.Args = append(spread.Args, c.Args[0])
		}
		c.CallExpr = &spread
	}

	name := c.function.Name()
	switch owner {
	case "strings", "bytes":
		return w.describeTextCall(c)
	case "slices", "golang.org/x/exp/slices":
		return isSearch(name) && w.describeSearch(c)
	case "regexp", "regexp.Regexp":
		return w.describeRegexpCall(c)
	case "flag", "flag.FlagSet", "github.com/spf13/pflag", "github.com/spf13/pflag.FlagSet":
		return w.describeFlagCall(c)
	}

	v := c.results[0]
	switch owner + "." + name {
	case "os.Getenv", "os.LookupEnv", "syscall.Getenv":
		v.origin = outside("the variable %s is unset or too short", c.Args[0])
	case "net/http.Header.Get", "net/textproto.MIMEHeader.Get", "net/mail.Header.Get":
		v.origin = outside("the header %s is absent or too short", c.Args[0])
	case "net/url.Values.Get":
		v.origin = outside("the value %s is absent or too short", c.Args[0])
	case "net/http.Request.UserAgent", "net/http.Request.Referer":
		v.origin = outside("the header is absent or too short")
	case "net/http.Header.Values", "net/textproto.MIMEHeader.Values":
		describeValues(v, c.Args[0])
	case "bufio.Scanner.Text", "bufio.Scanner.Bytes", "bufio.Reader.ReadLine", "net/textproto.Reader.ReadLine":
		v.origin = outside("a line is too short")
	case "bufio.Reader.ReadString", "bufio.Reader.ReadBytes", "bufio.Reader.ReadSlice", "bytes.Buffer.ReadString", "bytes.Buffer.ReadBytes":
		v.origin = outside("a line is too short")
		// With no error, it ends in the delimiter.
		c.results[1].ifZero = []fact{{subject: v, span: atLeast(1)}}
	case "os.ReadFile", "io.ReadAll", "io/ioutil.ReadFile", "io/ioutil.ReadAll", "os/exec.Cmd.Output", "os/exec.Cmd.CombinedOutput":
		v.origin = outside("too little was read")
	case "encoding/csv.Reader.Read":
		w.describeRecord(c, v)
	case "encoding/csv.Reader.ReadAll":
		v.origin = &origin{kind: pieces, cause: because("the input has too few records")}
		v.origin.element = func(record *value) { w.describeRecord(c, record) }
	case "path/filepath.SplitList":
		c.madeFrom(c.args[0]).origin = &origin{kind: pieces, cause: because("%s has too few paths", c.Args[0])}
		v.floor = func() int64 { return min(w.least(c.args[0]), 1) }
	case "os.Environ", "fmt.Sprintf", "fmt.Sprint", "fmt.Appendf":
		v.isObscure = true // The form of the text is known.
	default:
		if c.receiver == nil || len(c.Args) != 1 || !isText(w.info.TypeOf(c.CallExpr)) || !slices.Contains(requestGetters, name) {
			return false
		}
		v.origin = outside("the value %s is absent or too short", c.Args[0])
	}
	return true
}

// requestGetters are the methods that give a part of a request, in net/http and in web frameworks.
var requestGetters = []string{"FormValue", "PostFormValue", "PathValue", "GetHeader", "PostForm", "QueryParam"}

// outside returns the origin of a text from outside the program. Its cause is as for because.
func outside(format string, exprs ...ast.Expr) *origin {
	return &origin{kind: outsideText, cause: because(format, exprs...)}
}

// describeValues describes v, which is the values of one key in a header, a form or a query.
func describeValues(v *value, key ast.Expr) {
	text := outside("a value of %s is too short", key)
	v.origin = &origin{kind: pieces, cause: because("%s is absent, or has too few values", key)}
	v.origin.element = func(element *value) { element.origin = text }
	v.isNilEmpty = true
}

// describeRecord describes a record that the call c of a csv.Reader has read.
func (w *walker) describeRecord(c call, record *value) {
	text := outside("a field is too short")
	record.origin = &origin{kind: pieces, cause: because("a record has too few fields")}
	record.origin.element = func(field *value) { field.origin = text }
	record.initial.span = atLeast(1)

	// All the records of a reader may have to be as long, so a test of one is a test of each.
	record.inputs = []*value{c.receiver}
	record.isOpaque = false

	reader := c.function.(*types.Func).Signature().Recv().Type()
	field, _, _ := types.LookupFieldOrMethod(reader, true, nil, "FieldsPerRecord")
	if p := w.places[placeKey{owner: c.receiver, object: field}]; p != nil {
		width := w.load(p).number
		record.isObscure = !width.isConstant()
		record.initial.span = atLeast(max(width.offset, 1))
	}
}

// describeFlagCall is describeCall for the package flag, and its FlagSet.
func (w *walker) describeFlagCall(c call) bool {
	name := c.function.Name()
	if name != "Args" && name != "NArg" && name != "Arg" {
		return false
	}
	p, isNew := w.placeFor(placeKey{owner: c.receiver, name: "arguments"}, nil)
	if isNew {
		p.initial = w.newLength(0)
		p.initial.origin = commandLine()
	}

	switch args := p.initial; name {
	case "Args":
		c.results[0] = args
	case "NArg":
		c.results[0] = w.numbered(args.number, args)
	case "Arg":
		c.results[0].inputs = []*value{args}
		args.origin.element(c.results[0])
	}
	return true
}

// commandLine returns the origin of the arguments of the program.
func commandLine() *origin {
	text := outside("an argument is too short")
	return &origin{kind: pieces, cause: because("there are too few arguments"), element: func(arg *value) { arg.origin = text }}
}

// describeGlobal describes v, which is in a variable of a package.
func (w *walker) describeGlobal(variable *types.Var, v *value) {
	if variable.Pkg().Path() == "os" && variable.Name() == "Args" {
		v.origin = commandLine()
		v.initial.span = atLeast(1)
		v.container = nil // The program's own calls do not change it.
		return
	}

	init, ok := w.initializers[variable]
	if !ok {
		return
	}
	v.isObscure = true // The package has made it as it needs it.
	if call, ok := ast.Unparen(init).(*ast.CallExpr); ok && len(call.Args) == 1 {
		v.pattern = compiled(typeutil.Callee(w.info, call), w.info.Types[call.Args[0]].Value)
	}
}

// describeEntry describes v, which is the value of e, an index of a map.
func (w *walker) describeEntry(e *ast.IndexExpr, v *value) {
	t := w.info.TypeOf(e.X)
	switch nameOf(t) {
	case "net/http.Header", "net/textproto.MIMEHeader", "net/url.Values":
		describeValues(v, e.Index)
		v.container = nil // No test of the request is likely to be one of this key.
		return
	}
	if v.origin == nil && isBasic(t.Underlying().(*types.Map).Elem(), types.IsString) {
		v.origin = outside("%s has no %s, or its value is too short", e.X, e.Index)
	}
}

// decoderName matches the functions and methods that fill a variable from input, in encoding/json and its like.
var decoderName = regexp.MustCompile(`^(Unmarshal|Decode|ReadJSON|(Should|Must)?Bind)`)

// decode evaluates the arguments of c if the last is a pointer to be decoded into, and reports whether it is.
func (w *walker) decode(c call) bool {
	function, ok := c.function.(*types.Func)
	if !ok || !decoderName.MatchString(function.Name()) || len(c.Args) == 0 || c.owner() == "" {
		return false
	}
	last := len(c.Args) - 1
	target, params := ast.Unparen(c.Args[last]), function.Signature().Params()
	_, isPointer := w.info.TypeOf(target).(*types.Pointer)
	if !isPointer || last >= params.Len() || !types.IsInterface(params.At(last).Type()) {
		return false
	}

	w.evalAll(c.Args[:last])
	if address, ok := target.(*ast.UnaryExpr); ok && address.Op == token.AND {
		target = address.X
	}
	v := w.unknown(w.info.TypeOf(target))
	v.origin = &origin{kind: decoded, cause: because("the input of " + function.Name() + " lacks it")}
	v.origin.element = func(part *value) { part.origin = v.origin }
	w.store(target, v)
	return true
}
