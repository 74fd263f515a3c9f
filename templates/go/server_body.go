package support

import (
	"bytes"
	"cmp"
	"errors"
	"net/http"
	"regexp"
	"unicode/utf8"
)

const unknownCharset = "The charset %s is not supported. Send UTF-8."

var (
	jsonTypeShape  = regexp.MustCompile(`^application/(?:[^/]+\+)?json$`)
	jsonStartShape = regexp.MustCompile(`^\s*\{\s*"`)
)

// formatOf says how to read a body. One with no stated type is taken as JSON.
func formatOf(contentType string) (bodyFormat, *Problem) {
	const status = http.StatusUnsupportedMediaType
	if contentType == "application/json" {
		return jsonBody, nil
	}
	mediaType, charsetName := mediaTypeOf(contentType), charsetNameOf(contentType)
	isJSON := mediaType == "" || jsonTypeShape.MatchString(mediaType)
	switch {
	case mediaType == "multipart/form-data":
		return multipartBody, nil
	case isJSON && utf8Names.MatchString(charsetName):
		return jsonBody, nil
	case !isJSON && mediaType != "application/x-www-form-urlencoded":
		return noBody, problemOf(status, "The media type %s is not supported. Send JSON or a form.", mediaType)
	case !isJSON && charsetCalled(charsetName) != nil:
		return formBody, nil
	}
	return noBody, problemOf(status, unknownCharset, charsetName)
}

// readBody reads JSON or a form.
func (x *exchange) readBody() ([]byte, bodyFormat, *Problem) {
	format, unsupported := formatOf(x.request.Header.Get("Content-Type"))
	limit := x.router.bodyLimit
	if format == multipartBody {
		limit = x.router.multipartLimit
	}
	body, refusal := x.readContent(limit, unsupported)
	return body, format, refusal
}

// readContent returns the inflated body. An empty one is never rejected for its type or its encoding.
func (x *exchange) readContent(usualLimit int64, unsupported *Problem) ([]byte, *Problem) {
	limit := cmp.Or(x.route.maxBytes, usualLimit)
	encoding, unknownEncoding := encodingOf(x.request.Header)
	body, refusal := receive(x.request, limit, cmp.Or(unknownEncoding, unsupported))
	if refusal != nil && refusal == unknownEncoding {
		x.writer.Header().Set("Accept-Encoding", "gzip, deflate")
	}
	if len(body) > 0 && encoding != "" {
		return inflate(body, encoding, limit)
	}
	return body, refusal
}

func receive(req *http.Request, limit int64, unsupported *Problem) ([]byte, *Problem) {
	if req.ContentLength > limit {
		return nil, tooLarge(limit)
	}
	if req.Body == nil {
		return nil, nil
	}
	wanted := limit
	if unsupported != nil {
		wanted = 0
	}
	body, err := readPast(req.Body, wanted)
	var outerLimit *http.MaxBytesError
	switch {
	case errors.As(err, &outerLimit):
		return nil, tooLarge(outerLimit.Limit)
	case err != nil:
		return nil, malformed(inBody, "ends too early")
	case len(body) > 0 && unsupported != nil:
		return nil, unsupported
	case int64(len(body)) > limit:
		return nil, tooLarge(limit)
	}
	return body, nil
}

func tooLarge(limit int64) *Problem {
	const detail = "The body is larger than the limit of %d bytes."
	return problemOf(http.StatusRequestEntityTooLarge, detail, limit)
}

// parseBody returns parsed JSON or formFields.
func parseBody(body []byte, format bodyFormat, contentType string) (node, *Problem) {
	if format == multipartBody {
		return parseMultipart(body, contentType)
	}
	charsetName := charsetNameOf(contentType)
	if utf8Names.MatchString(charsetName) {
		if !utf8.Valid(body) {
			return nil, malformed(inBody, "is not valid UTF-8")
		}
		body = bytes.TrimPrefix(body, []byte("\ufeff"))
	}
	if format == jsonBody {
		return parseJSON(body), nil
	}
	// curl -d calls everything a form. Reading JSON as one would drop every field silently.
	if jsonStartShape.Match(body) {
		return nil, malformed(inBody, "looks like JSON, but its Content-Type is not application/json")
	}
	return parseURLEncoded(string(body), charsetCalled(charsetName))
}
