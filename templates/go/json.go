package support

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"
	"unicode/utf8"
)

const maxDepth = 128

var tooDeep = fmt.Sprintf("is nested deeper than the limit of %d", maxDepth)

// A node is a value to be read: what encoding/json makes of JSON with UseNumber, or else missing,
// an unreadable, the bytes of an uploaded file, or a source.
type node = any

// missing stands in for a member that an object lacks.
type missing struct{}

// unreadable stands in for input that could not be parsed, and says why.
type unreadable string

func isNullOrMissing(in node) bool {
	_, isMissing := in.(missing)
	return in == nil || isMissing
}

func parseJSON(text []byte) node {
	if len(text) > 2*maxDepth && isTooDeep(text) {
		return unreadable(tooDeep)
	}
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	var parsed node
	if err := decoder.Decode(&parsed); err != nil {
		return unreadable("is not valid JSON: " + err.Error())
	}
	if _, err := decoder.Token(); err != io.EOF {
		return unreadable("is not valid JSON: more follows the value")
	}
	return parsed
}

func isTooDeep(text []byte) bool {
	depth, inString := 0, false
	for i := 0; i < len(text) && depth <= maxDepth; i++ {
		switch c := text[i]; {
		case c == '"':
			inString = !inString
		case inString:
			if c == '\\' {
				i++
			}
		case c == '{' || c == '[':
			depth++
		case c == '}' || c == ']':
			depth--
		}
	}
	return depth > maxDepth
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
