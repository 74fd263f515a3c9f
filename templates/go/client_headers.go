package support

import (
	"net/http"
	"slices"
	"strings"
)

var transportHeaders = []string{"Connection", "Content-Length", "Content-Type", "Host", "Transfer-Encoding"}

// setHeader returns why it rejects the text, if it does.
func (o *outgoing) setHeader(name, text string) string {
	value, refusal := toHeaderValue(text)
	if refusal == "" && slices.Contains(transportHeaders, http.CanonicalHeaderKey(name)) {
		return "is the header " + name + ", which the transport sets"
	}
	o.header.Set(name, value)
	return refusal
}

// carries reports whether header has the header or the cookie of this name.
func carries(header http.Header, in, name string) bool {
	return in == inHeader && len(header.Values(name)) > 0 || in == inCookie && len(cookiesOf(header, name)) > 0
}

func (o *outgoing) mergeHeaders(ofClient, ofCall http.Header) {
	merged := http.Header{}
	for i, header := range []http.Header{ofClient, o.header, ofCall} {
		for name, values := range header.Clone() {
			// Only the body knows its type, which may hold a boundary.
			if i > 0 || name != "Content-Type" {
				merged[name] = values
			}
		}
	}
	if cookies := append(o.cookies, merged["Cookie"]...); len(cookies) > 0 {
		merged.Set("Cookie", strings.Join(cookies, "; "))
	}
	o.header = merged
}
