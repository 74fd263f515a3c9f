package support

import (
	"bytes"
	"encoding/json"
	"unicode/utf8"
)

// A document is valid JSON, which is taken apart only as far as it is read. A tree of all its
// values could take seventy times the memory of the text.
type document struct {
	text []byte
	// spans has an entry for each array and object, in the order in which they open.
	spans []span
}

// A span lets a cursor step over an array or an object.
type span struct {
	// end is the offset after its closing bracket.
	end int
	// next is the index of the first span that opens after it.
	next int
}

// A cursor is a place in a document.
type cursor struct {
	*document
	offset int
	// span is the index of the next span to open.
	span int
}

// A rawArray or a rawObject has not been taken apart. It points after its opening bracket.
type (
	rawArray  cursor
	rawObject cursor
)

// newDocument takes valid JSON that has this many arrays and objects.
func newDocument(text []byte, containers int) *document {
	spans := make([]span, 0, containers)
	var open []int
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '"':
			i = closingQuote(text, i)
		case '{', '[':
			open = append(open, len(spans))
			spans = append(spans, span{})
		case '}', ']':
			last := len(open) - 1
			spans[open[last]] = span{i + 1, len(spans)}
			open = open[:last]
		}
	}
	return &document{text, spans}
}

// closingQuote returns where the string that opens at start ends, which may be past the text.
func closingQuote(text []byte, start int) int {
	i := start + 1
	for ; i < len(text) && text[i] != '"'; i++ {
		if text[i] == '\\' {
			i++
		}
	}
	return i
}

// more moves to the next value or key, and reports whether one comes before the closing bracket.
func (c *cursor) more() bool {
	for isSeparator(c.text[c.offset]) {
		c.offset++
	}
	return !isClosing(c.text[c.offset])
}

func isSeparator(c byte) bool { return c <= ' ' || c == ',' || c == ':' }

func isClosing(c byte) bool { return c == ']' || c == '}' }

// skip steps over the next value, and returns its text.
func (c *cursor) skip() []byte {
	c.more()
	start := c.offset
	switch c.text[start] {
	case '{', '[':
		c.offset, c.span = c.spans[c.span].end, c.spans[c.span].next
	case '"':
		c.offset = closingQuote(c.text, start) + 1
	default:
		for c.offset < len(c.text) && !isSeparator(c.text[c.offset]) && !isClosing(c.text[c.offset]) {
			c.offset++
		}
	}
	return c.text[start:c.offset]
}

// take steps over the next value, and returns it.
func (c *cursor) take() node {
	span := c.span
	text := c.skip()
	inside := cursor{c.document, c.offset - len(text) + 1, span + 1}
	switch text[0] {
	case '{':
		return rawObject(inside)
	case '[':
		return rawArray(inside)
	case '"':
		return decodeString(text)
	case 't':
		return true
	case 'f':
		return false
	case 'n':
		return nil
	}
	return json.Number(text)
}

func decodeString(quoted []byte) string {
	if bytes.IndexByte(quoted, '\\') < 0 && utf8.Valid(quoted) {
		return string(quoted[1 : len(quoted)-1])
	}
	var text string
	// The document is valid, so this cannot fail.
	_ = json.Unmarshal(quoted, &text)
	return text
}

// A sequence gives the items of a list, one after the other.
type sequence struct {
	length int
	// The items are in one of these two.
	parsed []node
	raw    cursor
}

func (s *sequence) take() node {
	if s.raw.document != nil {
		return s.raw.take()
	}
	item := s.parsed[0]
	s.parsed = s.parsed[1:]
	return item
}

// itemsOf reports whether in is a list, and counts its items without reading them.
func itemsOf(in node) (items sequence, ok bool) {
	switch in := in.(type) {
	case []node:
		return sequence{length: len(in), parsed: in}, true
	case rawArray:
		items.raw = cursor(in)
		for c := items.raw; c.more(); c.skip() {
			items.length++
		}
		return items, true
	}
	return items, false
}

// membersOf reports whether in is an object. Of a key that is repeated, the last value counts.
func membersOf(in node) (members jsonObject, ok bool) {
	raw, isRaw := in.(rawObject)
	if !isRaw {
		members, ok = in.(jsonObject)
		return members, ok
	}
	for c := cursor(raw); c.more(); {
		if members == nil {
			members = jsonObject{}
		}
		key := decodeString(c.skip())
		members[key] = c.take()
	}
	return members, true
}
