package support

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"strings"
)

const maxPartHeaderBytes = 16 << 10

// nameUnescaper undoes what a browser does to the name of a part.
var nameUnescaper = strings.NewReplacer("%22", `"`, "%0D", "\r", "%0A", "\n")

type filePart struct {
	name      string
	mediaType string
	content   []byte
}

// parseMultipart works in memory, so no temporary file is ever made.
func parseMultipart(body []byte, contentType string) (formFields, *Problem) {
	// The reader rejects the empty boundary that an error here leaves.
	_, parameters, _ := mime.ParseMediaType(contentType)
	boundary := parameters["boundary"]
	// A flood is rejected for its size, even if its parts are malformed too.
	if boundary != "" && bytes.Count(body, []byte("\n--"+boundary+"\r")) > maxFields {
		return nil, tooManyFields()
	}
	reader := multipart.NewReader(bytes.NewReader(body), boundary)
	fields := formFields{}
	for count := 1; ; count++ {
		part, err := reader.NextRawPart()
		switch {
		// A body that is cut off gives an error that only wraps this one.
		case err == io.EOF:
			return fields, nil
		case errors.Is(err, multipart.ErrMessageTooLarge) || err == nil && headerBytes(part) > maxPartHeaderBytes:
			const detail = "A part's headers are larger than the limit of %d bytes."
			return nil, problemOf(http.StatusRequestEntityTooLarge, detail, maxPartHeaderBytes)
		case err != nil:
			return nil, badMultipart(err)
		case count > maxFields:
			return nil, tooManyFields()
		}
		if refusal := addPart(fields, part); refusal != nil {
			return nil, refusal
		}
	}
}

// badMultipart shortens the error, which may quote a line of any length.
func badMultipart(err error) *Problem {
	return malformed(inBody, fmt.Sprintf("is not valid multipart: %.200s", err))
}

func headerBytes(part *multipart.Part) (size int) {
	for name, values := range part.Header {
		for _, value := range values {
			size += len(name) + len(": \r\n") + len(value)
		}
	}
	return size
}

func addPart(fields formFields, part *multipart.Part) *Problem {
	content, err := io.ReadAll(part)
	if err != nil {
		return badMultipart(err)
	}
	name := nameUnescaper.Replace(part.FormName())
	if name == "" {
		return nil
	}
	switch value := valueOfPart(part, content).(type) {
	case missing:
	case unreadable:
		issue := mistake{path: []string{name}, detail: string(value)}.issue()
		issue.In, issue.Code = inBody, codeType
		return invalid(issue)
	default:
		fields[name] = append(fields[name], value)
	}
	return nil
}

// valueOfPart returns a string or a filePart, or else missing or an unreadable.
func valueOfPart(part *multipart.Part, content []byte) node {
	switch strings.ToLower(part.Header.Get("Content-Transfer-Encoding")) {
	case "quoted-printable":
		return unreadable("is quoted-printable, which is not supported")
	case "base64":
		var err error
		if content, err = base64.StdEncoding.AppendDecode([]byte{}, content); err != nil {
			return unreadable("is not valid base64")
		}
	}
	contentType := part.Header.Get("Content-Type")
	_, disposition, _ := mime.ParseMediaType(part.Header.Get("Content-Disposition"))
	filename, hasFilename := disposition["filename"]
	switch {
	case hasFilename && filename == "" && len(content) == 0:
		// This is how a browser sends a file input with no file chosen.
		return missing{}
	case hasFilename || mediaTypeOf(contentType) == "application/octet-stream":
		return filePart{nameUnescaper.Replace(filename), cmp.Or(mediaTypeOf(contentType), plainText), content}
	}
	return decodeText(content, charsetNameOf(contentType))
}
