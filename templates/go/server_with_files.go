package support

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"strconv"
)

// loadFile gives the handler the body itself, which is neither buffered nor inflated.
func loadFile(s *requestSource) (unreadable, *Problem) {
	x, req := s.exchange, s.exchange.request
	if lacksFile(x.route.bodyField(), req.Header, req.ContentLength) {
		return "", nil
	}
	encoding, unknownEncoding := encodingOf(req.Header)
	limit := cmp.Or(x.route.maxBytes, x.router.bodyLimit)
	switch {
	case !hasAllowedType(req, octetStream, x.route.mediaTypes):
		return "", wrongMediaType("body", x.route.mediaTypes)
	case encoding != "" || unknownEncoding != nil:
		return "", problemOf(http.StatusUnsupportedMediaType, "A file cannot have a Content-Encoding.")
	case req.ContentLength > limit:
		return "", tooLarge(limit)
	}
	x.isBodyPending.Store(req.ContentLength != 0)
	body := cmp.Or[io.ReadCloser](req.Body, http.NoBody)
	s.whole = rawFileOf(req.Header, req.ContentLength, upload{x, http.MaxBytesReader(nil, body, limit)})
	return "", nil
}

// An upload fails with a problem, so that a handler need only return the error.
type upload struct {
	exchange *exchange
	body     io.Reader
}

func (u upload) Read(buffer []byte) (int, error) {
	count, err := u.body.Read(buffer)
	if err == nil {
		return count, nil
	}
	var overLimit *http.MaxBytesError
	switch {
	case err == io.EOF:
		u.exchange.isBodyPending.Store(false)
	case errors.As(err, &overLimit):
		err = fmt.Errorf("%w: %w", tooLarge(overLimit.Limit), err)
	default:
		err = fmt.Errorf("%w: %w", u.exchange.rejection(malformed(inBody, "ends too early")), err)
	}
	return count, err
}

// loadParts is loadBody for a form whose files must have certain media types.
func loadParts(s *requestSource) (unreadable, *Problem) {
	broken, refusal := loadBody(s)
	for _, b := range s.exchange.route.bindings {
		if refusal != nil || len(b.mediaTypes) == 0 {
			continue
		}
		value := s.form.gather(b, s.exchange.route.endpoint)
		parts := value.parts
		for _, bracketed := range value.bracketed {
			parts = append(parts, bracketed...)
		}
		for _, part := range parts {
			file, _ := part.(filePart)
			if !isAllowed(cmp.Or(file.mediaType, plainText), b.mediaTypes) {
				return "", wrongMediaType("part "+b.name, b.mediaTypes)
			}
		}
	}
	return broken, refusal
}

// serve waits for the first byte, so that a source that fails at once gets an ordinary error response.
func (f *File) serve(x *exchange, m *message, mediaTypes []string) {
	length := f.length()
	buffer := make([]byte, 64<<10)
	count, err := f.Read(buffer)
	for count == 0 && err == nil {
		count, err = f.Read(buffer)
	}
	if err != nil && err != io.EOF {
		x.fail(cmp.Or(x.ctx.Err(), err))
		return
	}

	header := x.writer.Header()
	f.setDisposition(header)
	header.Set("X-Content-Type-Options", "nosniff")
	x.applyHeaders()
	m.contentType = f.contentType(mediaTypes)
	x.applyMessageHeaders(m)
	if length >= 0 {
		header.Set("Content-Length", strconv.FormatInt(length, 10))
	}
	x.writeHeader(m.status)
	if x.request.Method == http.MethodHead {
		return
	}

	out := flushingWriter{x.writer, http.NewResponseController(x.writer)}
	var sent int64
	if _, err = out.Write(buffer[:count]); err == nil {
		sent, err = copyFile(out, f, buffer)
	}
	if err == nil && sent+int64(count) < length {
		err = fmt.Errorf("the file ends before its size of %d bytes", length)
	}
	if err != nil {
		if x.ctx.Err() == nil {
			x.log(slog.LevelError, "failed while sending a file", "error", err)
		}
		// Only a broken connection tells the client that the file is not whole.
		panic(http.ErrAbortHandler)
	}
}

// copyFile turns a panic of the source into an error, since it is too late to answer with a 500.
func copyFile(out io.Writer, f *File, buffer []byte) (sent int64, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = panicError(cause)
		}
	}()
	return io.CopyBuffer(out, f, buffer)
}

// A flushingWriter keeps the bytes of a slow source from waiting in a buffer.
type flushingWriter struct {
	writer     io.Writer
	controller *http.ResponseController
}

func (w flushingWriter) Write(chunk []byte) (int, error) {
	count, err := w.writer.Write(chunk)
	if err == nil {
		// A connection that has failed also fails the next write.
		_ = w.controller.Flush()
	}
	return count, err
}
