package support

import (
	"regexp"
	"strings"
	"unicode/utf8"
)

var charsetParameter = regexp.MustCompile(`(?i);\s*charset\s*=\s*"?([^\s";]+)`)

// A charset turns bytes into UTF-8, and reports whether they were valid.
type charset func(raw string) (string, bool)

// charsetNameOf returns the charset that a Content-Type declares, or else UTF-8.
func charsetNameOf(contentType string) string {
	if match := charsetParameter.FindStringSubmatch(contentType); match != nil {
		return match[1]
	}
	return "UTF-8"
}

func isUTF8Name(name string) bool {
	name = strings.ToLower(name)
	return name == "utf-8" || name == "utf8" || name == "us-ascii"
}

// charsetCalled returns nil for an unknown name. As in browsers, ISO-8859-1 means windows-1252.
func charsetCalled(name string) charset {
	switch strings.ToLower(name) {
	case "iso-8859-1", "latin1", "windows-1252":
		return fromWindows1252
	}
	if isUTF8Name(name) {
		return fromUTF8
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
