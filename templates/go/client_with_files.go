package support

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"mime/multipart"
	"net/textproto"
	"strconv"
	"strings"
)

// attachFiles streams the request's files as its body, or as parts of it.
func attachFiles(_ context.Context, c *call, o *outgoing) error {
	if len(o.files) == 0 {
		return nil
	}
	if c.hasSentFiles {
		return errors.New("the call cannot be repeated, because its files have been read")
	}
	c.hasSentFiles = true
	if c.endpoint.body == multipartBody {
		attachParts(c, o)
		return nil
	}
	file := o.files[0].(*File)
	if o.header.Get("Content-Type") == "" {
		o.header.Set("Content-Type", file.contentType(c.endpoint.mediaTypes))
	}
	if o.header.Get("Content-Disposition") == "" {
		file.setDisposition(o.header)
	}
	o.stream, o.streamLength = file, file.length()
	return nil
}

// nameEscaper does to the name of a part or a file what a browser does. It also doubles a
// backslash, which readers take for an escape.
var nameEscaper = strings.NewReplacer(`\`, `\\`, `"`, "%22", "\r", "%0D", "\n", "%0A")

// attachParts holds in memory only what lies between the files. Writing that cannot fail.
func attachParts(c *call, o *outgoing) {
	var buffer bytes.Buffer
	var pieces []io.Reader
	var length int64
	add := func(piece io.Reader, size int64) {
		pieces = append(pieces, piece)
		if size < 0 || length < 0 {
			length = -1
		} else {
			length += size
		}
	}
	addBuffer := func() {
		add(bytes.NewReader(bytes.Clone(buffer.Bytes())), int64(buffer.Len()))
		buffer.Reset()
	}

	writer := multipart.NewWriter(&buffer)
	for _, part := range o.form {
		if part.format != asFile {
			writePart(writer, part)
			continue
		}
		index, _ := strconv.Atoi(part.text)
		file := o.files[index].(*File)
		const disposition = `form-data; name="%s"; filename="%s"`
		_, _ = writer.CreatePart(textproto.MIMEHeader{
			"Content-Disposition": {fmt.Sprintf(disposition, nameEscaper.Replace(part.name), nameEscaper.Replace(file.Name))},
			"Content-Type":        {file.contentType(c.endpoint.partTypes(part.name))},
		})
		addBuffer()
		add(file, file.length())
	}
	_ = writer.Close()
	addBuffer()
	o.header.Set("Content-Type", writer.FormDataContentType())
	o.stream, o.streamLength = io.MultiReader(pieces...), length
}

func (e *endpoint) partTypes(name string) []string {
	for _, b := range e.bindings {
		if b.in == inBody && b.name == name {
			return b.mediaTypes
		}
	}
	return nil
}
