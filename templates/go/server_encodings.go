package support

import (
	"bytes"
	"compress/flate"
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
	reader, err := newInflater(body, encoding)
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

func newInflater(body []byte, encoding string) (io.Reader, error) {
	if encoding == "gzip" {
		return gzip.NewReader(bytes.NewReader(body))
	}
	reader, err := zlib.NewReader(bytes.NewReader(body))
	// Deflate should have zlib's header, but some senders leave it out.
	if err == zlib.ErrHeader {
		return flate.NewReader(bytes.NewReader(body)), nil
	}
	return reader, err
}

// readPast reads at most one byte more than the limit, which tells a body that passes it.
func readPast(reader io.Reader, limit int64) ([]byte, error) {
	return io.ReadAll(io.LimitReader(reader, min(limit, math.MaxInt64-1)+1))
}
