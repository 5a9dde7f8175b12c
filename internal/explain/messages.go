package explain

import (
	"reflect"

	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/syntax"
)

// A message is the words for one code. It may have these blanks:
//
//	{found}   the type of what was found
//	{want}    the type that was wanted, or the kind of value that the step suits
//	{type}    the type that an edit is refused for
//	{length}  the length of the list that was found
//	{json}    where and why some text is no JSON
//	{step}    why a step suits no value
type message struct {
	text string
	edit string // in place of text, for an edit
}

const mismatch = "found {found}, want {want}"

var messages = [status.Count]message{
	status.NoKey:   {text: "no such key in {found}"},
	status.NoIndex: {"index out of range (length {length})", "index out of range (length {length}); a list is never padded"},
	status.NoMatch: {text: "no match"},
	status.Empty:   {text: mismatch + ": it is empty"},
	status.Omitted: {text: "found {found} in a nil field that is tagged to be omitted"},
	status.Nil:     {text: mismatch},

	status.Mismatch:   {text: mismatch},
	status.NoField:    {text: "no such field in {found}"},
	status.Ambiguous:  {text: "the name is ambiguous in {found}"},
	status.Unexported: {text: "the field is unexported in {found}"},
	status.Sealed: {
		"found {found}, an embedded struct of an unexported type, of which only the fields can be read",
		"found {found}, an embedded struct of an unexported type, of which only the fields can be changed",
	},
	status.TwoKeys:       {text: "more than one name in {found} differs from it only in letter case, type or white space"},
	status.BrokenArray:   {text: "found {found}, which starts as a JSON array and may have been cut off: {json}"},
	status.Unlistable:    {text: "found {found}, which cannot be listed: it has no Keys or Range method"},
	status.MarshalFailed: {text: "the marshaler of a {found} failed, or gave no valid JSON"},

	status.NotWhole:     {text: mismatch + ": not a whole number"},
	status.DoesNotFit:   {text: mismatch + ": the number does not fit"},
	status.Inexact:      {text: mismatch + ": the number does not fit"},
	status.MaybeRounded: {text: mismatch + ": a float this large may have been rounded (decode JSON with Decoder.UseNumber)"},
	status.NotANumber:   {text: mismatch + ": not a valid number"},
	status.NotADuration: {text: mismatch + `: not a duration such as "1m30s"`},
	status.NoUnit:       {text: mismatch + `: a number has no unit (write it as text, such as "30s")`},
	status.OtherUnit:    {text: mismatch + ": its field counts another unit than nanoseconds; pass a number of that unit"},
	status.RejectedText: {text: mismatch + ": UnmarshalText refused the text"},
	status.DuplicateKey: {text: mismatch + ": another key converts to the same one"},
	status.WrongLength:  {text: mismatch + ": the lengths differ"},
	status.NilElement:   {text: mismatch},
	status.EmptyElement: {text: mismatch + ": it is empty"},

	status.NotABool:     {text: mismatch + ": not one of true, false, t, f, yes, no, on, off, 1 and 0"},
	status.NotATime:     {text: mismatch + ": not a date or a time in the order of RFC 3339, year first, with its zone as an offset; nor an HTTP date"},
	status.NotOctal:     {text: mismatch + `: not an octal mode with a leading "0" or "0o"`},
	status.NotUTF8:      {text: mismatch + ": the bytes are not UTF-8"},
	status.HasComma:     {text: mismatch + `: a number may have no separator, such as this comma (","); its decimal point is ".", and a list is for strings.Split`},
	status.HasSeparator: {text: mismatch + ": a number may have no separator, such as an underscore, an apostrophe or a space"},
	status.RejectedJSON: {text: mismatch + ": UnmarshalJSON refused the value"},
	status.Several:      {text: mismatch + ": the list has more than one element"},

	status.ValueRoot:     {text: "the edit would replace the root, a {type}; pass its address, as in Edit(&v, …)"},
	status.SharedRoot:    {text: "the root is a {type}, which others may share; pass the address of the pointer, as in Edit(&doc, …)"},
	status.LaxRoot:       {text: "a result of Lax cannot be edited; pass what it wraps, and to convert a value, write Set(safe.Lax(text))"},
	status.WholeRoot:     {text: "the root cannot be deleted"},
	status.NilFunction:   {text: "the function is nil"},
	status.BytesOfJSON:   {text: "the root is JSON, and the edit would change its bytes; to edit its elements, convert the address: (*json.RawMessage)(&b)"},
	status.BytesNotJSON:  {text: `".." finds no key in the root, a {type} that is not read as JSON; decode it or, if it is JSON, convert its address: (*json.RawMessage)(&b)`},
	status.YAMLNode:      {text: `".." finds no key in a {type}, which has its keys in the list Content; decode it into an any or a map, and edit that`},
	status.PathAsKey:     {text: "no such key, but the step has a match as a path; for that, use MustParse, and for a key, []any{key}"},
	status.ForeignStep:   {text: `the step is written as for another tool, and is no key of {found}; for such a key, quote it in brackets`},
	status.NearMiss:      {text: "no such key in {found}, which has one that is probably meant"},
	status.NumericToken:  {text: `the step could make a list or a map; for a list write it as [0], and for a key as ["0"]`},
	status.NegativeToken: {text: `a negative part could mean the end or past it; for the last element write [-1], and to add one, use Append or a Pointer's "-"`},
	status.TokenInPairs:  {text: `no such key in {found}, but a pair is at that index; for the pair write it as [0], and for a key as ["0"]`},
	status.PairField:     {text: "the path selects a field of a {type}, which is a pair of a key and its value; select the pair, or name the field"},
	status.KeyOrField:    {text: `after "..", the name finds both a key and a pair's own field; write the path to the one that is meant`},
	status.NoList:        {text: "found {found}, want a slice to append to"},
	status.NotInList:     {text: "the place is not in a list; to insert, end the path in an index"},
	status.NotAKey:       {text: "only a key can be renamed, and not a field, an element or the root"},
	status.NameTaken:     {text: "the new name is taken in {found}; delete that key first"},
	status.NameTwice:     {text: "the path matches more than one key of {found}, and only one can have the name"},
	status.NameIsNoKey:   {text: "what is given cannot be a key of {found}"},
	status.NotAPatch:     {text: "found {found}, want a map, a list of pairs or a JSON object as the patch"},
	status.NoMergeTarget: {text: "found {found}, want a map or a struct to merge into"},
	status.NoContainer:   {text: "found an empty {type}, in which the step does not say what to make"},
	status.NoSecondLook:  {text: "the key of a match in {type} does not lead back to it"},
	status.NotNullable:   {text: "the value is null, which a {type} cannot be"},
	status.NoValue:       {text: "the value is blank or empty, and makes no {type}"},
	status.NoText:        {text: "the {type} was read from text, but has no MarshalText to turn it back; update it as a string"},
	status.MovedRounded:  {text: "the function may have moved a number that reading has rounded; read the members as json.RawMessage or json.Number, or update them one by one"},
	status.OtherText:     {text: "found {type}, whose JSON is not the bytes that it holds"},
	status.LookalikeKeys: {text: "the object has two keys that differ only in invalid UTF-8 or a lone surrogate, and the edit would drop one; convert the text to UTF-8 first"},
	status.FixedLength:   {text: "found {found}, an array, whose length cannot change"},
	status.ReadOnly:      {text: "found {found}, which is known by its methods, and can be changed only through them"},
	status.Private:       {text: "found a nil embedded pointer to an unexported type in {found}, which only its own package can make"},
	status.KeyOverflow:   {text: "the number does not fit the keys of {found}"},

	status.WriteNotFinite:    {text: "JSON has no number that is not finite; pass nil or a string"},
	status.WriteNotUTF8:      {text: "the text to be written is not UTF-8; pass it through strings.ToValidUTF8, or encode it"},
	status.WriteBytes:        {text: "a {type} could be text, base64 or JSON; pass a string or a json.RawMessage"},
	status.WriteDuration:     {text: "a {type} could be text or a number; pass the result of its String or Seconds method"},
	status.WriteStruct:       {text: "a {type} is for an encoder to write; pass the result of json.Marshal as a json.RawMessage"},
	status.WriteUnmarshalled: {text: "a {found} is for its MarshalJSONTo or AppendText to write, which only an encoder calls; pass the result of json.Marshal as a json.RawMessage"},
	status.WriteNotJSON:      {text: "a {type} cannot be written as JSON"},
	status.WriteBadNumber:    {text: "the {type} is not a valid number"},
	status.WriteBadKeys:      {text: "the keys of a {type} must be different strings, integers or values with MarshalText"},
	status.WriteTooLong:      {text: "the result would be longer than the limit of 2 GiB"},

	status.UncopyableKey: {
		"a key that holds a pointer or an unexported field reaches a Get or Load method only as []any{key}",
		"a key that holds a pointer or an unexported field must be written as []any{key} here",
	},
	status.OperandSkipped: {text: "the filter cannot test a value whose marshaler it does not call, as for a type with lists, maps or hidden fields; test its parts, or test it in Go"},
	status.OperandFailed:  {text: "the filter cannot test a value whose marshaler has failed"},
	status.NoOrder:        {text: "the filter cannot order what a value marshals to against this text; use == or !=, or compare the values in Go"},
	status.BadPattern:     {text: `the filter has a pattern that is no I-Regexp, and so would match nothing; write [0-9] for \d, [A-Za-z0-9_] for \w, [ \t\n\r] for \s, and [Aa] for either case`},
	status.BadStep:        {text: "{step}"},
	status.BadJSON:        {text: "{json}"},
	status.HugeJSON:       {text: "{json}"},
	status.SliceTooLong:   {text: "the slice would be longer than an int can count"},
	status.UncheckedKey:   {text: "no such key, and a limit has stopped the search for the step as a path; for a path, use MustParse, and for a key, []any{key}"},
	status.TooDeep:        {text: "nested deeper than the limit of 10000, or holds itself"},
	status.TooMuch:        {text: "far more work than the size of the data allows"},
}

var laxHints = [...]string{
	failure.LaxWould: "; safe.Lax would read it",
	failure.LaxMay:   "; safe.Lax may read what it marshals to",
}

var bytesHints = [...]string{
	failure.Read: " (if the bytes are JSON, read them through ParseJSON)",
	failure.Edit: " (if the bytes are JSON, convert their address: (*json.RawMessage)(&b))",
}

// describeBadStep says why a step of type t suits no value.
func describeBadStep(t reflect.Type) string {
	switch {
	case t == nil || t.Kind() == reflect.Pointer:
		return "the step is nil"
	case t == reflect.TypeFor[[]any]():
		return "a []any step cannot hold another"
	}
	return "a step of type " + typeName(t) + " is not comparable, so it cannot be a key"
}

// wantedByStep says what kind of value the step that failed could be applied to.
func (d *describer) wantedByStep() string {
	sel := d.step()
	switch {
	case sel.Kind == syntax.Slice && !sel.More && !sel.Descend:
		return "a list"
	case sel.Branches():
		return "a list, a map or a struct"
	case sel.Kind == syntax.Part && sel.Index.Neg:
		return "a map (a JSON Pointer has no negative index)"
	case sel.Kind == syntax.Index:
		return "a list, or a map with integer keys"
	case sel.Numeric:
		return "a list or a map"
	case sel.Kind == syntax.Key && d.key().Type != nil:
		return "a map with keys of type " + typeName(d.key().Type)
	}
	return "a struct, or a map with string keys"
}
