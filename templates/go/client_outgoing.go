package support

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"io"
	"mime/multipart"
	"net/http"
	"net/url"
	"slices"
)

// An outgoing is a request laid out for the wire.
type outgoing struct {
	endpoint *endpoint
	// parameters are those of the path, by name.
	parameters map[string]string
	// path is escaped.
	path    string
	query   url.Values
	header  http.Header
	cookies []string
	form    []formPart
	body    []byte

	// files are for an attacher, which makes a stream of them in place of the body.
	files        []any
	stream       io.Reader
	streamLength int64

	onRedirect func(req *http.Request, via []*http.Request)
	// hasSecretQuery keeps the query out of errors.
	hasSecretQuery bool
}

// layOut returns an *EncodeError if the request holds what the wire cannot carry.
func (c *call) layOut() (*outgoing, error) {
	e := c.endpoint
	o := &outgoing{endpoint: e, parameters: map[string]string{}, query: url.Values{}, header: http.Header{}}
	v := &visitor{lenient: true}
	v.divert = func(field writtenField) bool { return o.place(v, field) }
	v.isSupplied = func(key string) bool {
		b := e.bindingOf(key)
		return carries(c.clientHeader, b.in, b.name) || carries(c.header, b.in, b.name)
	}
	if c.request != nil {
		v.writeObject(c.request)
	}
	o.fillPath(v)
	fields, err := v.written()
	if err != nil {
		return nil, err
	}
	o.files = v.files

	switch {
	case e.body == jsonBody && e.bodyField() == nil:
		o.setBody(firstExact(e.mediaTypes, "application/json"), fields)
	case e.body == formBody:
		values := url.Values{}
		for _, part := range o.form {
			values.Add(part.name, part.text)
		}
		o.setBody("application/x-www-form-urlencoded", []byte(values.Encode()))
	case e.body == multipartBody && !slices.ContainsFunc(o.form, func(p formPart) bool { return p.format == asFile }):
		o.setBody(encodeMultipart(o.form))
	}
	o.mergeHeaders(c.clientHeader, c.header)
	return o, nil
}

func (o *outgoing) setBody(contentType string, body []byte) {
	o.header.Set("Content-Type", contentType)
	o.body = body
}

// place reports whether the field travels outside a JSON object, and if so puts it there.
func (o *outgoing) place(v *visitor, field writtenField) bool {
	b := o.endpoint.bindingOf(field.key)
	if b.isWhole {
		o.placeWhole(field.json)
		return true
	}
	if b.in == inBody && o.endpoint.body == jsonBody {
		return false
	}
	if b.isList && field.isImplied {
		return true
	}
	parts, refusal := partsOf(b, field.json)
	for _, part := range parts {
		switch {
		case b.in == inPath:
			o.parameters[b.name] = part.text
			refusal = o.objectionToParameter(b.name)
		case b.in == inQuery:
			o.query.Add(part.name, part.text)
		case b.in == inBody:
			o.form = append(o.form, part)
		case field.isImplied:
			// A header that the caller left alone must not replace the client's own.
		case b.in == inCookie:
			o.cookies = append(o.cookies, b.name+"="+percentEncode(part.text))
		default:
			refusal = o.setHeader(b.name, part.text)
		}
	}
	if refusal != "" {
		v.mismatch(refusal)
	}
	return true
}

// placeWhole leaves a file to its attacher.
func (o *outgoing) placeWhole(value json.RawMessage) {
	switch e := o.endpoint; {
	case e.body == jsonBody:
		o.setBody(firstExact(e.mediaTypes, "application/json"), bytes.Clone(value))
	case e.body == textBody && string(value) != "null":
		text := partOf(binding{}, value).text
		o.setBody(firstExact(e.mediaTypes, plainText)+"; charset=utf-8", []byte(text))
	}
}

// encodeMultipart writes to memory, which cannot fail.
func encodeMultipart(parts []formPart) (contentType string, body []byte) {
	var buffer bytes.Buffer
	writer := multipart.NewWriter(&buffer)
	for _, part := range parts {
		writePart(writer, part)
	}
	_ = writer.Close()
	return writer.FormDataContentType(), buffer.Bytes()
}

func writePart(writer *multipart.Writer, part formPart) {
	if part.format != asBytes {
		_ = writer.WriteField(part.name, part.text)
		return
	}
	content, _ := base64.StdEncoding.DecodeString(part.text)
	file, _ := writer.CreateFormFile(part.name, part.name)
	_, _ = file.Write(content)
}
