package support

import (
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"
)

var (
	charsetParameter = regexp.MustCompile(`(?i);\s*charset\s*=\s*"?([^\s";]+)`)
	// Senders call UTF-8 ASCII, and true ASCII reads the same either way.
	utf8Names = regexp.MustCompile(`(?i)^(?:utf-?8|(?:us-)?ascii)$`)
	// As in browsers, ISO-8859-1 means windows-1252.
	latin1Names = regexp.MustCompile(`(?i)^(?:iso[-_]?8859-1|latin1|l1|(?:windows-|cp)1252)$`)
)

// A charset turns bytes into UTF-8, and reports whether they were valid.
type charset func(raw string) (string, bool)

// charsetNameOf returns the charset that a Content-Type declares, or else UTF-8.
func charsetNameOf(contentType string) string {
	if match := charsetParameter.FindStringSubmatch(contentType); match != nil {
		return match[1]
	}
	return "UTF-8"
}

// charsetCalled returns nil for an unknown name.
func charsetCalled(name string) charset {
	switch {
	case utf8Names.MatchString(name):
		return fromUTF8
	case latin1Names.MatchString(name):
		return fromWindows1252
	}
	return nil
}

func fromUTF8(raw string) (string, bool) { return raw, utf8.ValidString(raw) }

// windows1252 has the characters of the bytes 0x80 to 0x9F. The others are as in Latin-1.
var windows1252 = []rune("€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ")

func fromWindows1252(raw string) (string, bool) {
	var text strings.Builder
	text.Grow(len(raw))
	for _, b := range []byte(raw) {
		if b >= 0x80 && b <= 0x9f {
			text.WriteRune(windows1252[b-0x80])
		} else {
			text.WriteRune(rune(b))
		}
	}
	return text.String(), true
}

// decodeText returns a string, or else an unreadable.
func decodeText(content []byte, charsetName string) node {
	decode := charsetCalled(charsetName)
	if decode == nil {
		return unreadable(fmt.Sprintf("has the charset %s, which is not supported", charsetName))
	}
	if text, ok := decode(string(content)); ok {
		return text
	}
	return unreadable("is not valid UTF-8")
}
