package support

import (
	"io"
	"net/http"
	"strings"
)

const (
	problemMediaType = "application/problem+json"
	plainText        = "text/plain"
)

// A message is a response, or the error event of a stream, as it travels.
type message struct {
	status int
	header http.Header
	// contentType applies unless a header says otherwise.
	contentType string
	body        []byte
	isEvent     bool
}

// A rawFile is a file as it arrives.
type rawFile struct {
	name      string
	mediaType string
	// size is -1 if it is unknown.
	size    int64
	content io.Reader
}

func mediaTypeOf(contentType string) string {
	mediaType, _, _ := strings.Cut(contentType, ";")
	return strings.ToLower(strings.TrimSpace(mediaType))
}

// firstExact returns the first media type that has no wildcard, or else the fallback.
func firstExact(mediaTypes []string, fallback string) string {
	for _, mediaType := range mediaTypes {
		if !strings.Contains(mediaType, "*") {
			return mediaType
		}
	}
	return fallback
}
