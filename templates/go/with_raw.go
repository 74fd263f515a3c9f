package support

import (
	"io"
	"mime"
	"net/http"
)

// lacksFile reports whether a body stands for no file, and not for an empty one.
func lacksFile(field *binding, header http.Header, size int64) bool {
	return field != nil && !field.isRequired && size == 0 && header.Get("Content-Type") == ""
}

func rawFileOf(header http.Header, size int64, content io.Reader) rawFile {
	// This prefers filename* to filename.
	_, disposition, _ := mime.ParseMediaType(header.Get("Content-Disposition"))
	return rawFile{disposition["filename"], mediaTypeOf(header.Get("Content-Type")), size, content}
}
