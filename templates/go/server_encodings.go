package support

import (
	"bytes"
	"compress/gzip"
	"compress/zlib"
	"io"
	"math"
	"net/http"
	"strings"
)

// encodingOf returns gzip or deflate, or nothing for a body that is not compressed.
func encodingOf(header http.Header) (string, *Problem) {
	encoding := strings.Join(header.Values("Content-Encoding"), ", ")
	switch strings.ToLower(encoding) {
	case "", "identity":
		return "", nil
	case "gzip", "x-gzip":
		return "gzip", nil
	case "deflate":
		return "deflate", nil
	}
	return "", problemOf(http.StatusUnsupportedMediaType, "The content encoding %s is not supported.", encoding)
}

// inflate stops as soon as the result passes the limit.
func inflate(body []byte, encoding string, limit int64) ([]byte, *Problem) {
	var reader io.Reader
	var err error
	if encoding == "gzip" {
		reader, err = gzip.NewReader(bytes.NewReader(body))
	} else {
		reader, err = zlib.NewReader(bytes.NewReader(body))
	}
	if err == nil {
		body, err = readPast(reader, limit)
	}
	switch {
	case err != nil:
		return nil, malformed(inBody, "is not valid "+encoding)
	case int64(len(body)) > limit:
		return nil, tooLarge(limit)
	}
	return body, nil
}

// readPast reads at most one byte more than the limit, which tells a body that passes it.
func readPast(reader io.Reader, limit int64) ([]byte, error) {
	return io.ReadAll(io.LimitReader(reader, min(limit, math.MaxInt64-1)+1))
}
