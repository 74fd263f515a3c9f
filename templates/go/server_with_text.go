package support

import (
	"net/http"
	"strings"
)

// loadText reads a body that is raw text.
func loadText(s *requestSource) (unreadable, *Problem) {
	x := s.exchange
	if !hasAllowedType(x.request, plainText, x.route.mediaTypes) {
		return "", wrongMediaType("body", x.route.mediaTypes)
	}
	charsetName := charsetNameOf(x.request.Header.Get("Content-Type"))
	var unsupported *Problem
	if charsetCalled(charsetName) == nil {
		unsupported = problemOf(http.StatusUnsupportedMediaType, unknownCharset, charsetName)
	}
	content, refusal := x.readContent(x.router.bodyLimit, unsupported)
	if len(content) == 0 {
		if x.route.bodyField().isRequired {
			s.whole = ""
		}
		return "", refusal
	}
	text, ok := charsetCalled(charsetName)(string(content))
	if !ok {
		return "", malformed(inBody, "is not valid UTF-8")
	}
	s.whole = strings.TrimPrefix(text, "\ufeff")
	return "", nil
}
