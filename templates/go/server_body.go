package support

import (
	"bytes"
	"errors"
	"io"
	"math"
	"mime"
	"mime/multipart"
	"net/http"
	"regexp"
	"strings"
	"time"
	"unicode/utf8"
)

// lingerTime is how long a refused upload may go on, so that its sender gets to read the refusal.
const lingerTime = 5 * time.Second

var (
	jsonTypeShape    = regexp.MustCompile(`^application/(?:[^/]+\+)?json$`)
	charsetParameter = regexp.MustCompile(`(?i);\s*charset\s*=\s*"?([^\s";]+)`)
	utf8NameShape    = regexp.MustCompile(`(?i)^(?:utf-?8|us-ascii)$`)
	jsonStartShape   = regexp.MustCompile(`^\s*\{\s*"`)
)

// formatOf says how to read a body. One with no stated type is taken as JSON.
func formatOf(header http.Header) (bodyFormat, *Problem) {
	const status = http.StatusUnsupportedMediaType
	encoding := strings.Join(header.Values("Content-Encoding"), ", ")
	if encoding != "" && !strings.EqualFold(encoding, "identity") {
		return noBody, problemOf(status, "The content encoding %s is not supported.", encoding)
	}
	contentType := header.Get("Content-Type")
	if contentType == "application/json" {
		return jsonBody, nil
	}

	mediaType, _, _ := strings.Cut(contentType, ";")
	mediaType = strings.ToLower(strings.TrimSpace(mediaType))
	charset := charsetParameter.FindStringSubmatch(contentType)
	switch {
	case mediaType == "multipart/form-data":
		return multipartBody, nil
	case charset != nil && !utf8NameShape.MatchString(charset[1]):
		return noBody, problemOf(status, "The charset %s is not supported. Send UTF-8.", charset[1])
	case mediaType == "" || jsonTypeShape.MatchString(mediaType):
		return jsonBody, nil
	case mediaType == "application/x-www-form-urlencoded":
		return formBody, nil
	}
	return noBody, problemOf(status, "The media type %s is not supported. Send JSON or a form.", mediaType)
}

// readBody returns parsed JSON, formFields, or missing for an empty body.
func (x *exchange) readBody() (node, *Problem) {
	req := x.request
	format, unsupported := formatOf(req.Header)
	limit := x.router.bodyLimit
	if format == multipartBody {
		limit = x.router.multipartLimit
	}
	if req.ContentLength > limit {
		return nil, tooLarge(limit)
	}
	if req.Body == nil {
		return missing{}, nil
	}

	// One byte more tells a body that passes the limit, or that is there at all.
	wanted := min(limit, math.MaxInt64-1) + 1
	if unsupported != nil {
		wanted = 1
	}
	body, err := io.ReadAll(io.LimitReader(req.Body, wanted))
	var outerLimit *http.MaxBytesError
	switch {
	case errors.As(err, &outerLimit):
		return nil, tooLarge(outerLimit.Limit)
	case err != nil:
		return nil, malformed(inBody, "ends too early")
	case len(body) == 0:
		return missing{}, nil
	case unsupported != nil:
		return nil, unsupported
	case int64(len(body)) > limit:
		return nil, tooLarge(limit)
	case format == multipartBody:
		return parseMultipart(body, req.Header.Get("Content-Type"))
	}
	return parseTextBody(body, format)
}

func tooLarge(limit int64) *Problem {
	const detail = "The body is larger than the limit of %d bytes."
	return problemOf(http.StatusRequestEntityTooLarge, detail, limit)
}

func parseTextBody(body []byte, format bodyFormat) (node, *Problem) {
	if !utf8.Valid(body) {
		return nil, malformed(inBody, "is not valid UTF-8")
	}
	body = bytes.TrimPrefix(body, []byte("\ufeff"))
	if format == jsonBody {
		return parseJSON(body), nil
	}
	// curl -d calls everything a form. Reading JSON as one would drop every field silently.
	if jsonStartShape.Match(body) {
		return nil, malformed(inBody, "looks like JSON, but its Content-Type is not application/json")
	}
	return parseURLEncoded(string(body))
}

// parseMultipart works in memory, so no temporary file is ever made.
func parseMultipart(body []byte, contentType string) (formFields, *Problem) {
	// The reader refuses the empty boundary that an error here leaves.
	_, parameters, _ := mime.ParseMediaType(contentType)
	reader := multipart.NewReader(bytes.NewReader(body), parameters["boundary"])
	fields := formFields{}
	for count := 1; ; count++ {
		part, err := reader.NextRawPart()
		// A body that is cut off gives an error that only wraps this one.
		if err == io.EOF {
			return fields, nil
		}
		if err == nil {
			err = addPart(fields, part)
		}
		if err != nil {
			return nil, malformed(inBody, "is not valid multipart: "+err.Error())
		}
		if count > maxFields {
			return nil, tooManyFields()
		}
	}
}

func addPart(fields formFields, part *multipart.Part) error {
	content, err := io.ReadAll(part)
	if err != nil {
		return err
	}
	name := part.FormName()
	mediaType, _, _ := mime.ParseMediaType(part.Header.Get("Content-Type"))
	_, disposition, _ := mime.ParseMediaType(part.Header.Get("Content-Disposition"))
	filename, hasFilename := disposition["filename"]
	switch {
	case hasFilename && filename == "" && len(content) == 0:
		// This is how a browser sends a file input with no file chosen.
	case hasFilename || mediaType == "application/octet-stream":
		fields[name] = append(fields[name], content)
	default:
		fields[name] = append(fields[name], strings.ToValidUTF8(string(content), "\ufffd"))
	}
	return nil
}

// refuseUpload answers while the body may still be coming. Closing at once would reset the
// connection, and the sender would lose the response.
func (x *exchange) refuseUpload(p *Problem) {
	controller := http.NewResponseController(x.writer)
	isEarly := p.Status != http.StatusBadRequest && x.request.ProtoMajor == 1
	canLinger := isEarly && controller.EnableFullDuplex() == nil
	if canLinger {
		x.writer.Header().Set("Connection", "close")
	}
	x.sendProblem(p)
	if canLinger && controller.Flush() == nil && controller.SetReadDeadline(time.Now().Add(lingerTime)) == nil {
		_, _ = io.Copy(io.Discard, x.request.Body)
	}
}
