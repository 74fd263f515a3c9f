package support

import (
	"net/http"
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

// WithTimeout bounds a whole call, but of a stream only the start. There is none by default. The
// error then matches context.DeadlineExceeded.
func WithTimeout(timeout time.Duration) CallOption {
	return func(c *caller) { c.timeout, c.usesIDLTimeouts = timeout, false }
}

// WithIDLTimeouts is like [WithTimeout] with the sum of each rpc's timeout annotations.
func WithIDLTimeouts() CallOption {
	return func(c *caller) { c.usesIDLTimeouts = true }
}

// A caller holds the settings of a client.
type caller struct {
	baseURL         string
	client          *http.Client
	header          http.Header
	timeout         time.Duration
	usesIDLTimeouts bool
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
