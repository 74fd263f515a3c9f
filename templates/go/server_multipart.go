package support

import (
	"bytes"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
)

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
			// The error may quote a line of any length.
			return nil, malformed(inBody, fmt.Sprintf("is not valid multipart: %.200s", err))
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
	name, contentType := part.FormName(), part.Header.Get("Content-Type")
	_, disposition, _ := mime.ParseMediaType(part.Header.Get("Content-Disposition"))
	filename, hasFilename := disposition["filename"]
	switch {
	case hasFilename && filename == "" && len(content) == 0:
		// This is how a browser sends a file input with no file chosen.
	case hasFilename || mediaTypeOf(contentType) == "application/octet-stream":
		fields[name] = append(fields[name], content)
	default:
		fields[name] = append(fields[name], decodePart(content, charsetNameOf(contentType)))
	}
	return nil
}

func decodePart(content []byte, charsetName string) node {
	decode := charsetCalled(charsetName)
	if decode == nil {
		return unreadable(fmt.Sprintf("has the unknown charset %.40s", charsetName))
	}
	if text, ok := decode(string(content)); ok {
		return text
	}
	return unreadable("is not valid UTF-8")
}
