package support

import (
	"errors"
	"net/url"
	"slices"
	"strings"
)

const (
	emptyParameter = "is part of the path, and cannot be empty"
	// URLs drop such segments however they are escaped, so the call would reach another route.
	dotSegment = "is part of the path, and cannot be '.' or '..'"
)

func isDotSegment(text string) bool { return text == "." || text == ".." }

// objectionToParameter returns why the path cannot hold the text of a parameter, if it cannot.
func (o *outgoing) objectionToParameter(name string) string {
	text, path := o.parameters[name], o.endpoint.path
	isRest := strings.HasSuffix(path, "{"+name+"...}")
	switch {
	case isRest && slices.ContainsFunc(strings.Split(text, "/"), isDotSegment):
		return dotSegment
	case !isRest && text == "":
		return emptyParameter
	case isDotSegment(text) && strings.Contains(path+"/", "/{"+name+"}/"):
		return dotSegment
	}
	return ""
}

// fillPath does nothing if the request has mistakes already.
func (o *outgoing) fillPath(v *visitor) {
	if len(v.mistakes) > 0 {
		return
	}
	segments := strings.Split(o.endpoint.path, "/")
	for i, pattern := range segments {
		if name, isRest := strings.CutSuffix(pattern, "...}"); isRest {
			segments[i] = escapeRest(o.parameters[name[1:]])
		} else {
			segments[i] = o.fillSegment(v, pattern)
		}
	}
	o.path = strings.Join(segments, "/")
}

func escapeRest(text string) string {
	pieces := strings.Split(text, "/")
	for i, piece := range pieces {
		pieces[i] = percentEncode(piece)
	}
	// An http.ServeMux would redirect two slashes in a row to one.
	return strings.ReplaceAll("/"+strings.Join(pieces, "/"), "//", "/%2F")[1:]
}

// fillSegment returns the segment escaped, and rejects what a server would read in another way.
func (o *outgoing) fillSegment(v *visitor, pattern string) string {
	var plain, escaped string
	var filled []binding
	// Static text and names take turns.
	for i, piece := range strings.Split(strings.ReplaceAll(pattern, "}", "{"), "{") {
		if i%2 == 0 {
			plain, escaped = plain+piece, escaped+(&url.URL{Path: piece}).EscapedPath()
			continue
		}
		at := slices.IndexFunc(o.endpoint.bindings, func(b binding) bool { return b.in == inPath && b.name == piece })
		b, text := o.endpoint.bindings[at], o.parameters[piece]
		if text == "" {
			v.refuse(b.key, emptyParameter)
			return ""
		}
		plain, escaped, filled = plain+text, escaped+escapeParameter(b, text), append(filled, b)
	}
	if !isMixed(pattern) {
		return escaped
	}
	read := o.endpoint.split(pattern, plain)
	slices.Reverse(filled)
	if at := slices.IndexFunc(filled, func(b binding) bool { return read[b.name] != o.parameters[b.name] }); at >= 0 {
		v.refuse(filled[at].key, "is part of the path, and cannot hold the text that stands before it")
	} else if isDotSegment(plain) {
		v.refuse(filled[0].key, dotSegment)
	}
	return escaped
}

func escapeParameter(b binding, text string) string {
	if b.separator == "," {
		return strings.ReplaceAll(percentEncode(text), "%2C", ",")
	}
	return percentEncode(text)
}

// url escapes all of the path. At one raw character net/url would escape it anew, and lose each %2F.
func (o *outgoing) url(baseURL string) (string, error) {
	u, err := url.Parse(baseURL)
	if err != nil || u.Scheme == "" || u.Host == "" {
		// The URL itself stays out of the message, since it may hold a password.
		return "", errors.New("the base URL must be valid and absolute, such as https://example.org/api")
	}
	u.RawPath = strings.TrimRight(u.EscapedPath(), "/") + o.path
	u.RawQuery = strings.Trim(o.query.Encode()+"&"+u.RawQuery, "&")
	u.Path, err = url.PathUnescape(u.RawPath)
	return u.String(), err
}
