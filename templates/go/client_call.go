package support

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"time"
)

// A call is one use of a client's method. Interceptors may send it more than once.
type call struct {
	// Its header holds only what was given for this call.
	caller
	clientHeader http.Header
	endpoint     *endpoint
	request      object
	attachers    []attacher
	// scope is that of the latest attempt.
	scope        *callScope
	hasSentFiles bool
}

// An attacher adds to a request that has been laid out.
type attacher func(ctx context.Context, c *call, o *outgoing) error

// prepare takes a nil request for an rpc that has none.
func (c caller) prepare(e *endpoint, request object, options []CallOption, attachers ...attacher) *call {
	own := c.with(options)
	if own.usesIDLTimeouts {
		own.timeout = e.timeout
	}
	return &call{caller: own, clientHeader: c.header, endpoint: e, request: request, attachers: attachers}
}

// attempt runs once inside the interceptors. With an error it returns a zero value.
func attempt[T any](ctx context.Context, c *call, once func(context.Context) (T, error)) (T, error) {
	var result T
	hasResult := false
	err := c.intercept(ctx, func(ctx context.Context) (err error) {
		result, err = once(ctx)
		hasResult = err == nil
		return err
	})
	if err == nil && !hasResult {
		err = errors.New("an interceptor returned no error, although the call has no result")
	}
	if err != nil {
		c.closeScope()
		var none T
		return none, err
	}
	return result, nil
}

func (c *call) intercept(ctx context.Context, once func(context.Context) error) error {
	return intercept(ctx, c.interceptors, c.endpoint.callInfo(c.request, c.header), once)
}

// closeScope ends a stream or a download that nobody will get.
func (c *call) closeScope() {
	if c.scope != nil {
		c.scope.close()
	}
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
	c.closeScope()
	s := &callScope{}
	c.scope = s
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
	return c.intercept(ctx, func(ctx context.Context) error {
		_, err := c.roundTrip(ctx)
		return err
	})
}

func fetch[T any](ctx context.Context, c *call, result codec) (T, error) {
	return attempt(ctx, c, func(ctx context.Context) (value T, err error) {
		body, err := c.roundTrip(ctx)
		if err == nil {
			err = decodeResult(body, result, &value)
		}
		return value, err
	})
}

func decodeResult(body []byte, c codec, pointer any) error {
	// Only a type that may be null can be read from nothing.
	var in node = missing{}
	if len(body) > 0 {
		in = parseJSON(body)
	}
	return decodeNode(in, c, pointer)
}

// decodeNode leaves a zero value if it fails.
func decodeNode(in node, c codec, pointer any) error {
	v := visitor{lenient: true}
	target := placeOf(pointer)
	target.SetZero()
	if v.read(c, in, target); len(v.mistakes) == 0 {
		return nil
	}
	target.SetZero()
	if _, isMissing := in.(missing); isMissing {
		v.mistakes = []mistake{{detail: "is missing: the response has no body"}}
	}
	return v.readError()
}
