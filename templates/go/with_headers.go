package support

import (
	"net/http"
	"net/url"
	"strings"
	"unicode/utf8"
)

func fromLatin1(raw string) string {
	text := make([]byte, 0, len(raw))
	for _, b := range []byte(raw) {
		text = utf8.AppendRune(text, rune(b))
	}
	return string(text)
}

// cookiesOf does not use net/http, which drops the cookies whose characters it dislikes.
func cookiesOf(header http.Header, name string) (values []string) {
	for _, pair := range strings.Split(fromLatin1(strings.Join(header["Cookie"], ";")), ";") {
		key, value, ok := strings.Cut(pair, "=")
		if !ok || strings.Trim(key, " \t") != name {
			continue
		}
		value = strings.Trim(value, " \t")
		if decoded, err := url.PathUnescape(value); err == nil && utf8.ValidString(decoded) {
			value = decoded
		}
		values = append(values, value)
	}
	return values
}
