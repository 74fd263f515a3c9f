package support

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"math"
	"mime"
	"net/http"
	"slices"
	"strings"
)

// keepAliveNames are those of the events that servers send only to keep a stream open.
var keepAliveNames = []string{"ping", "heartbeat", "keepalive", "keep-alive"}

// EventStream reads the events of one call. Close it, unless Next has returned false.
//
//	defer events.Close()
//	for events.Next() {
//		use(events.Event())
//	}
//	return events.Err()
//
// To stop it from another goroutine, cancel the context of the call.
type EventStream[T any] struct {
	call     *call
	scope    *callScope
	response *http.Response
	lines    *bufio.Scanner
	codec    codec
	event    T
	err      error
	isClosed bool
}

func subscribe[T any](ctx context.Context, c *call, event codec) (*EventStream[T], error) {
	return attempt(ctx, c, func(ctx context.Context) (*EventStream[T], error) {
		return openStream[T](ctx, c, event)
	})
}

func openStream[T any](ctx context.Context, c *call, event codec) (*EventStream[T], error) {
	scope := c.open(ctx)
	resp, err := c.send(scope, "text/event-stream")
	if err != nil {
		scope.close()
		return nil, err
	}
	scope.stopTimer()

	s := &EventStream[T]{call: c, scope: scope, response: resp, lines: newLineScanner(resp.Body), codec: event}
	contentType := resp.Header.Get("Content-Type")
	mediaType, _, _ := mime.ParseMediaType(contentType)
	if resp.StatusCode != http.StatusNoContent && mediaType != "text/event-stream" {
		s.Close()
		return nil, &DecodeError{[]Issue{{Detail: fmt.Sprintf("must be an event stream, not %q", contentType)}}}
	}
	return s, nil
}

// Next waits for an event. It returns false when the stream has ended, well or not.
func (s *EventStream[T]) Next() bool {
	if s.isClosed {
		return false
	}
	name, data, ok := s.readEvent()
	for ok && slices.Contains(keepAliveNames, strings.ToLower(name)) {
		name, data, ok = s.readEvent()
	}
	switch {
	case !ok && s.lines.Err() == nil:
	case !ok || s.scope.ctx.Err() != nil:
		s.err = s.scope.explain(s.lines.Err())
	case name == "error":
		s.err = s.call.errorIn(&message{status: http.StatusInternalServerError, header: s.response.Header, body: data, isEvent: true})
	default:
		if s.err = decodeResult(data, s.codec, &s.event); s.err == nil {
			return true
		}
	}
	s.Close()
	return false
}

// Event returns the event that Next has read.
func (s *EventStream[T]) Event() T { return s.event }

// Err returns what ended the stream. It is nil if the stream was complete, or was closed here.
func (s *EventStream[T]) Err() error { return s.err }

// Close ends the call. It may be called more than once.
func (s *EventStream[T]) Close() {
	s.isClosed = true
	_ = s.response.Body.Close()
	s.scope.close()
}

// All yields each event and then the error, if there is one. From Go 1.23 on a range loop takes
// it, and leaving that loop closes the stream.
func (s *EventStream[T]) All(yield func(T, error) bool) {
	defer s.Close()
	for s.Next() {
		if !yield(s.event, nil) {
			return
		}
	}
	if s.err != nil {
		var none T
		yield(none, s.err)
	}
}

// readEvent parses as the HTML standard does, so an unfinished last event is dropped.
func (s *EventStream[T]) readEvent() (name string, data []byte, ok bool) {
	for s.lines.Scan() {
		line := bytes.TrimPrefix(s.lines.Bytes(), []byte("\ufeff"))
		field, value, _ := bytes.Cut(line, []byte(":"))
		value = bytes.TrimPrefix(value, []byte(" "))
		switch {
		case string(field) == "data" && s.call.endpoint.hasLineEvents && len(value) > 0:
			return name, bytes.Clone(value), true
		case string(field) == "data":
			data = append(append(data, value...), '\n')
		case string(field) == "event":
			name = string(value)
		case len(line) > 0:
		case len(data) > 1 || (len(data) == 1 && name == "error"):
			return name, data[:len(data)-1], true
		default:
			name, data = "", nil
		}
	}
	return "", nil, false
}

// newLineScanner ends a line at CR, LF or CRLF, and never waits for the LF that may follow a CR.
func newLineScanner(body io.Reader) *bufio.Scanner {
	lines := bufio.NewScanner(body)
	lines.Buffer(nil, math.MaxInt)
	followsReturn, searched := false, 0
	lines.Split(func(data []byte, _ bool) (advance int, line []byte, err error) {
		start := 0
		if followsReturn && len(data) > 0 && data[0] == '\n' {
			start = 1
		}
		from := max(start, searched)
		found := bytes.IndexAny(data[from:], "\r\n")
		if found < 0 {
			searched = len(data)
			return 0, nil, nil
		}
		end := from + found
		followsReturn, searched = data[end] == '\r', 0
		return end + 1, data[start:end], nil
	})
	return lines
}
