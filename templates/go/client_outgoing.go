package support

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"errors"
	"mime/multipart"
	"net/http"
	"net/url"
	"slices"
	"strings"
)

// An outgoing is a request laid out for the wire.
type outgoing struct {
	endpoint *endpoint
	// segments are those of the path, escaped.
	segments []string
	query    url.Values
	header   http.Header
	cookies  []string
	form     []formPart
	body     []byte
}

type formPart struct {
	name string
	// text is base64 for a file.
	text   string
	isFile bool
}

// layOut returns an *EncodeError if the request holds what the wire cannot carry.
func layOut(e *endpoint, request object) (*outgoing, error) {
	o := &outgoing{endpoint: e, query: url.Values{}, header: http.Header{}}
	o.segments = strings.Split(e.path, "/")
	for i, segment := range o.segments {
		if !strings.HasPrefix(segment, "{") {
			o.segments[i] = (&url.URL{Path: segment}).EscapedPath()
		}
	}
	if request == nil {
		return o, nil
	}

	v := &visitor{lenient: true}
	v.divert = func(field writtenField) bool { return o.place(v, field) }
	v.writeObject(request)
	if len(v.mistakes) == 0 {
		o.fillAbsentParameters(v)
	}
	body, err := v.written()
	if err != nil {
		return nil, err
	}

	switch e.body {
	case jsonBody:
		o.setBody("application/json", body)
	case formBody:
		values := url.Values{}
		for _, part := range o.form {
			values.Add(part.name, part.text)
		}
		o.setBody("application/x-www-form-urlencoded", []byte(values.Encode()))
	case multipartBody:
		o.setBody(encodeMultipart(o.form))
	}
	return o, nil
}

func (o *outgoing) setBody(contentType string, body []byte) {
	o.header.Set("Content-Type", contentType)
	o.body = body
}

// place reports whether the field travels outside a JSON body, and if so puts it there.
func (o *outgoing) place(v *visitor, field writtenField) bool {
	b := o.endpoint.bindingOf(field.key)
	if b.in == inBody && o.endpoint.body == jsonBody {
		return false
	}
	for _, part := range partsOf(b.name, field) {
		refusal := ""
		switch {
		case b.in == inPath:
			refusal = o.fillPath(b.name, part.text)
		case b.in == inQuery:
			o.query.Add(b.name, part.text)
		case b.in == inBody:
			o.form = append(o.form, part)
		case field.isImplied:
			// A header that the caller left alone must not replace the client's own.
		case b.in == inCookie:
			o.cookies = append(o.cookies, b.name+"="+percentEncode(part.text))
		default:
			refusal = o.setHeader(b.name, part.text)
		}
		if refusal != "" {
			v.mismatch(refusal)
		}
	}
	return true
}

// partsOf turns a field's JSON into texts. It has just been written, so parsing it cannot fail.
func partsOf(name string, field writtenField) []formPart {
	if string(field.json) == "null" {
		return nil
	}
	items, kind := []json.RawMessage{field.json}, field.form.kind
	if kind == listText {
		items, kind = nil, field.form.item.textForm().kind
		_ = json.Unmarshal(field.json, &items)
	}
	parts := make([]formPart, len(items))
	for i, item := range items {
		parts[i] = formPart{name, string(item), kind == bytesText}
		if item[0] == '"' && (kind == scalarText || kind == stringText || kind == bytesText) {
			_ = json.Unmarshal(item, &parts[i].text)
		}
	}
	return parts
}

// fillPath returns why it refuses the text, if it does.
func (o *outgoing) fillPath(name, text string) string {
	at := slices.Index(o.segments, "{"+name+"}")
	pieces := []string{text}
	if at < 0 {
		at, pieces = len(o.segments)-1, strings.Split(text, "/")
	} else if text == "" {
		return "is part of the path, and cannot be empty"
	}
	// URLs drop such segments however they are escaped, so the call would reach another route.
	if slices.Contains(pieces, ".") || slices.Contains(pieces, "..") {
		return "is part of the path, and cannot be '.' or '..'"
	}
	for i, piece := range pieces {
		pieces[i] = percentEncode(piece)
	}
	// An http.ServeMux would redirect two slashes in a row to one.
	o.segments[at] = strings.ReplaceAll("/"+strings.Join(pieces, "/"), "//", "/%2F")[1:]
	return ""
}

func (o *outgoing) fillAbsentParameters(v *visitor) {
	for _, b := range o.endpoint.bindings {
		isOpen := slices.Contains(o.segments, "{"+b.name+"}") || slices.Contains(o.segments, "{"+b.name+"...}")
		if b.in != inPath || !isOpen {
			continue
		}
		if refusal := o.fillPath(b.name, ""); refusal != "" {
			v.refuse(b.key, refusal)
		}
	}
}

// encodeMultipart writes to memory, which cannot fail.
func encodeMultipart(parts []formPart) (contentType string, body []byte) {
	var buffer bytes.Buffer
	writer := multipart.NewWriter(&buffer)
	for _, part := range parts {
		if part.isFile {
			content, _ := base64.StdEncoding.DecodeString(part.text)
			file, _ := writer.CreateFormFile(part.name, part.name)
			_, _ = file.Write(content)
		} else {
			_ = writer.WriteField(part.name, part.text)
		}
	}
	_ = writer.Close()
	return writer.FormDataContentType(), buffer.Bytes()
}

// url escapes all of the path. At one raw character net/url would escape it anew, and lose each %2F.
func (o *outgoing) url(baseURL string) (string, error) {
	u, err := url.Parse(baseURL)
	if err != nil || u.Scheme == "" || u.Host == "" {
		// The URL itself stays out of the message, since it may hold a password.
		return "", errors.New("the base URL must be valid and absolute, such as https://example.org/api")
	}
	u.RawPath = strings.TrimRight(u.EscapedPath(), "/") + strings.Join(o.segments, "/")
	u.RawQuery = strings.Trim(o.query.Encode()+"&"+u.RawQuery, "&")
	u.Path, err = url.PathUnescape(u.RawPath)
	return u.String(), err
}
