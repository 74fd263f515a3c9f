package support

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net/http"
	"time"
)

// A call is a request that has been laid out, or has failed to be.
type call struct {
	caller
	endpoint *endpoint
	outgoing *outgoing
	err      error
}

// prepare takes a nil request for an rpc that has none.
func (c caller) prepare(e *endpoint, request object, options []CallOption) *call {
	own := c.with(options)
	if own.usesIDLTimeouts {
		own.timeout = e.timeout
	}
	out, err := layOut(e, request)
	if err == nil {
		out.mergeHeaders(c.header, own.header)
	}
	return &call{own, e, out, err}
}

// orNew lets nil stand for a request of zero values and defaults.
func orNew[T any](request *T, create func() *T) *T {
	if request == nil {
		return create()
	}
	return request
}

// A callScope is the context of a call, which ends by the caller's, by the timeout, or by close.
type callScope struct {
	ctx    context.Context
	cancel context.CancelCauseFunc
	timer  *time.Timer
}

func (c *call) open(parent context.Context) *callScope {
	s := &callScope{}
	s.ctx, s.cancel = context.WithCancelCause(parent)
	if c.timeout > 0 {
		s.timer = time.AfterFunc(c.timeout, func() {
			const format = "%s %s timed out after %v: %w"
			s.cancel(fmt.Errorf(format, c.endpoint.method, c.endpoint.path, c.timeout, context.DeadlineExceeded))
		})
	}
	return s
}

func (s *callScope) stopTimer() {
	if s.timer != nil {
		s.timer.Stop()
	}
}

func (s *callScope) close() {
	s.stopTimer()
	s.cancel(nil)
}

// explain prefers the reason why the scope has ended to the error that this caused.
func (s *callScope) explain(err error) error {
	if cause := context.Cause(s.ctx); cause != nil {
		return cause
	}
	return err
}

// send returns a successful response, and an *APIError for any other.
func (c *call) send(s *callScope, accept string) (*http.Response, error) {
	if c.err != nil {
		return nil, c.err
	}
	out := c.outgoing
	address, err := out.url(c.baseURL)
	if err != nil {
		return nil, err
	}
	req, err := http.NewRequestWithContext(s.ctx, c.endpoint.method, address, bytes.NewReader(out.body))
	if err != nil {
		return nil, err
	}
	req.Header = out.header
	if req.Header.Get("Accept") == "" {
		req.Header.Set("Accept", accept)
	}

	resp, err := c.client.Do(req)
	if err != nil {
		return nil, s.explain(err)
	}
	if resp.StatusCode >= 200 && resp.StatusCode <= 299 {
		return resp, nil
	}
	body, err := readResponse(s, resp)
	if err != nil {
		return nil, err
	}
	refusal := newAPIError(body, resp.StatusCode, resp.Header)
	refusal.Status, refusal.Problem.Status = resp.StatusCode, resp.StatusCode
	return nil, refusal
}

func readResponse(s *callScope, resp *http.Response) ([]byte, error) {
	defer resp.Body.Close()
	body, err := io.ReadAll(resp.Body)
	if err != nil {
		return nil, s.explain(err)
	}
	return bytes.TrimPrefix(body, []byte("\ufeff")), nil
}

func (c *call) roundTrip(ctx context.Context) ([]byte, error) {
	s := c.open(ctx)
	defer s.close()
	resp, err := c.send(s, "application/json")
	if err != nil {
		return nil, err
	}
	return readResponse(s, resp)
}

// invoke calls an rpc that has no response.
func invoke(ctx context.Context, c *call) error {
	_, err := c.roundTrip(ctx)
	return err
}

func fetch[T any](ctx context.Context, c *call, result codec) (value T, err error) {
	body, err := c.roundTrip(ctx)
	if err == nil {
		err = decodeResult(body, result, &value)
	}
	return value, err
}

// decodeResult leaves a zero value if it fails.
func decodeResult(body []byte, c codec, pointer any) error {
	// Only a type that may be null can be read from nothing.
	var in node = missing{}
	if len(body) > 0 {
		in = parseJSON(body)
	}
	v := visitor{lenient: true}
	target := placeOf(pointer)
	target.SetZero()
	if v.read(c, in, target); len(v.mistakes) == 0 {
		return nil
	}
	target.SetZero()
	if len(body) == 0 {
		v.mistakes = []mistake{{detail: "is missing: the response has no body"}}
	}
	return v.readError()
}
