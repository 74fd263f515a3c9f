package support

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"unicode/utf8"
)

const maxDepth = 128

var tooDeep = fmt.Sprintf("is nested deeper than the limit of %d", maxDepth)

// A node is a value to be read: nil, a bool, a json.Number, a string, a list (rawArray or []node)
// or an object (rawObject or a source), or else missing, an unreadable, bytes, or a rawFile.
type node = any

// missing stands in for a member that an object lacks.
type missing struct{}

// unreadable stands in for input that could not be parsed, and says why.
type unreadable string

func (u unreadable) code(usual string) string {
	if string(u) == tooDeep {
		return codeLimit
	}
	return usual
}

func isNullOrMissing(in node) bool {
	_, isMissing := in.(missing)
	return in == nil || isMissing
}

// parseJSON keeps text, which must not change while the result is read.
func parseJSON(text []byte) node {
	containers, isTooDeep := countContainers(text)
	if isTooDeep {
		return unreadable(tooDeep)
	}
	if !json.Valid(text) {
		return unreadable(fmt.Sprint("is not valid JSON: ", json.Unmarshal(text, &struct{}{})))
	}
	start := cursor{document: newDocument(text, containers)}
	return start.take()
}

// countContainers counts arrays and objects, in a text that may not be valid.
func countContainers(text []byte) (count int, isTooDeep bool) {
	depth := 0
	for i := 0; i < len(text) && depth <= maxDepth; i++ {
		switch text[i] {
		case '"':
			i = closingQuote(text, i)
		case '{', '[':
			count++
			depth++
		case '}', ']':
			depth--
		}
	}
	return count, depth > maxDepth
}

// appendString writes U+FFFD for bytes that are not UTF-8, as encoding/json does.
func appendString(out []byte, text string) []byte {
	out = append(out, '"')
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			out = append(out, '\\', byte(r))
		case r == '\n':
			out = append(out, `\n`...)
		case r < ' ':
			out = fmt.Appendf(out, `\u%04x`, r)
		default:
			out = utf8.AppendRune(out, r)
		}
	}
	return append(out, '"')
}

// appendFloat uses an exponent where JavaScript does.
func appendFloat(out []byte, number float64) []byte {
	switch size := math.Abs(number); {
	case size == 0:
		return append(out, '0')
	case size < 1e-6 || size >= 1e21:
		return strconv.AppendFloat(out, number, 'e', -1, 64)
	default:
		return strconv.AppendFloat(out, number, 'f', -1, 64)
	}
}
