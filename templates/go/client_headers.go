package support

import (
	"net/http"
	"regexp"
	"slices"
	"strings"
)

var (
	latin1Shape      = regexp.MustCompile(`^[\t -~\xA0-\xFF]*$`)
	transportHeaders = []string{"Connection", "Content-Length", "Content-Type", "Host", "Transfer-Encoding"}
)

// setHeader returns why it refuses the text, if it does.
func (o *outgoing) setHeader(name, text string) string {
	switch {
	case !latin1Shape.MatchString(text):
		return "is sent as a header, which holds only printable Latin-1"
	case strings.Trim(text, " \t") != text:
		return "is sent as a header, which drops the spaces around it"
	case slices.Contains(transportHeaders, http.CanonicalHeaderKey(name)):
		return "is the header " + name + ", which the transport sets"
	}
	var latin1 []byte
	for _, r := range text {
		latin1 = append(latin1, byte(r))
	}
	o.header.Set(name, string(latin1))
	return ""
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
