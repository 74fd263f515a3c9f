package support

import (
	"context"
	"net/http"
	"slices"
	"time"
)

// CallOption changes a setting of a client, or of one call.
type CallOption func(*caller)

// WithHTTPClient replaces http.DefaultClient. Its transport is the place for tokens that change,
// for retries and for tracing.
func WithHTTPClient(client *http.Client) CallOption {
	return func(c *caller) { c.client = client }
}

// WithHeader sets a header. That of a call replaces a header field of the request, which replaces
// that of the client.
func WithHeader(name, value string) CallOption {
	return func(c *caller) { c.header.Set(name, value) }
}

// WithTimeout bounds a whole call, but of a stream or a download only the start. There is none by
// default. The error then matches context.DeadlineExceeded.
func WithTimeout(timeout time.Duration) CallOption {
	return func(c *caller) { c.timeout, c.usesIDLTimeouts = timeout, false }
}

// WithIDLTimeouts is like [WithTimeout] with the sum of each rpc's timeout annotations.
func WithIDLTimeouts() CallOption {
	return func(c *caller) { c.usesIDLTimeouts = true }
}

// WithCallInterceptors adds interceptors around each call. The first is the outermost, and those of
// a client are outside those of a call. For a stream or a download, next returns at the start.
func WithCallInterceptors(interceptors ...Interceptor) CallOption {
	return func(c *caller) { c.interceptors = slices.Concat(c.interceptors, interceptors) }
}

// A caller holds the settings of a client.
type caller struct {
	baseURL         string
	client          *http.Client
	header          http.Header
	timeout         time.Duration
	usesIDLTimeouts bool
	interceptors    []Interceptor
	credentials     map[*scheme]func(context.Context) (string, error)
	// declaredDecoder is set if the IDL declares errors.
	declaredDecoder func(e *endpoint, m *message, refusal *APIError) error
}

func newCaller(baseURL string, options []CallOption) caller {
	return caller{baseURL: baseURL, client: http.DefaultClient}.with(options)
}

// with returns a copy whose header holds only what the options set.
func (c caller) with(options []CallOption) caller {
	c.header = http.Header{}
	for _, apply := range options {
		apply(&c)
	}
	return c
}
