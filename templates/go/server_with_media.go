package support

import (
	"cmp"
	"net/http"
	"slices"
	"strings"
)

// isAllowed reports whether a Content-Type is one of the media types, which may have wildcards.
func isAllowed(contentType string, mediaTypes []string) bool {
	given := mediaTypeOf(contentType)
	return slices.ContainsFunc(mediaTypes, func(allowed string) bool {
		prefix, isWildcard := strings.CutSuffix(allowed, "*")
		return allowed == given || allowed == "*/*" || isWildcard && strings.HasPrefix(given, prefix)
	})
}

// hasAllowedType lets a request through that has neither a type nor a body.
func hasAllowedType(req *http.Request, unstated string, mediaTypes []string) bool {
	contentType := req.Header.Get("Content-Type")
	return contentType == "" && req.ContentLength == 0 || isAllowed(cmp.Or(contentType, unstated), mediaTypes)
}

func wrongMediaType(what string, mediaTypes []string) *Problem {
	return problemOf(http.StatusUnsupportedMediaType, "The %s must be %s.", what, strings.Join(mediaTypes, " or "))
}
