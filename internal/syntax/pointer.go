package syntax

// part reads one "/" of a JSON Pointer and the token after it.
func (s *Scanner) part(sel *Selector) bool {
	s.pointerByte() // the slash
	start := s.pos
	var decoded []byte // the token so far, once it differs from the text
	for s.pos < len(s.text) {
		at := s.pos
		c, ok := s.pointerByte()
		if !ok {
			return false
		}
		if c == '/' {
			s.pos = at
			break
		}
		if c == '~' {
			if c, ok = s.tilde(); !ok {
				return false
			}
		}
		if decoded != nil {
			decoded = append(decoded, c)
		} else if s.pos > at+1 {
			decoded = append([]byte(s.text[start:at]), c)
		}
	}
	text := s.text[start:s.pos]
	if decoded != nil {
		text = string(decoded)
	}
	sel.SetToken(Part, text)
	return true
}

// tilde reads the rest of a "~" escape and returns the byte that it stands for.
func (s *Scanner) tilde() (byte, bool) {
	at := s.pos
	if at < len(s.text) {
		switch c, _ := s.pointerByte(); c {
		case '0':
			return '~', true
		case '1':
			return '/', true
		}
	}
	return 0, s.expect(at, `expected "0" or "1" after "~"`)
}

// pointerByte reads one byte of the pointer. A fragment is percent-decoded
// before it is read as a pointer, so there "%2F" separates as "/" does.
func (s *Scanner) pointerByte() (byte, bool) {
	c := s.text[s.pos]
	s.pos++
	if c == '%' && s.notation == fragment {
		r, ok := s.hex(2)
		return byte(r), ok
	}
	return c, true
}
