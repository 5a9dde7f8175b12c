package read

import (
	"github.com/safe/safe/internal/eval"
	"github.com/safe/safe/internal/value"
)

// This file decides whether a root that is a plain []byte is a list of bytes, or JSON text.

// chooseRoot makes the root JSON text, if it starts as that and path is not meant for bytes.
func (r *reader) chooseRoot(path *eval.Path) {
	bytes := r.jsonBytes()
	if bytes != nil && !path.SuitsBytes() {
		r.root = r.resolver.AsText(bytes)
	}
}

// jsonBytes returns the root if it is plain bytes that start as JSON does, and otherwise nil.
func (r *reader) jsonBytes() []byte {
	bytes, _ := r.resolver.PlainBytes(r.root)
	if !value.StartsAsJSON(bytes) {
		return nil
	}
	return bytes
}
