package support

import (
	"bytes"
	"errors"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"
)

// maxRedirects is as in net/http.
const maxRedirects = 10

// send returns a successful response, and for any other an *APIError or a declared error.
func (c *call) send(s *callScope, accept string) (*http.Response, error) {
	out, err := c.layOut()
	for i := 0; i < len(c.attachers) && err == nil; i++ {
		err = c.attachers[i](s.ctx, c, out)
	}
	if err != nil {
		return nil, err
	}
	req, err := c.newRequest(s, out, accept)
	if err != nil {
		return nil, err
	}
	resp, err := c.clientFor(out).Do(req)
	if err != nil {
		var failed *url.Error
		if out.hasSecretQuery && errors.As(err, &failed) {
			failed.URL, _, _ = strings.Cut(failed.URL, "?")
		}
		return nil, s.explain(err)
	}
	if resp.StatusCode >= 200 && resp.StatusCode <= 299 || slices.Contains(c.endpoint.statuses, resp.StatusCode) {
		return resp, nil
	}
	body, err := readResponse(s, resp)
	if err != nil {
		return nil, err
	}
	return nil, c.errorIn(&message{status: resp.StatusCode, header: resp.Header, body: body})
}

func (c *call) newRequest(s *callScope, out *outgoing, accept string) (*http.Request, error) {
	address, err := out.url(c.baseURL)
	if err != nil {
		return nil, err
	}
	req, err := http.NewRequestWithContext(s.ctx, c.endpoint.method, address, bytes.NewReader(out.body))
	if err != nil {
		return nil, err
	}
	if out.stream != nil && out.streamLength != 0 {
		req.Body, req.ContentLength, req.GetBody = io.NopCloser(out.stream), out.streamLength, nil
	}
	req.Header = out.header
	if req.Header.Get("Accept") == "" {
		req.Header.Set("Accept", accept)
	}
	return req, nil
}

// clientFor returns a client that does not follow a redirect which the rpc declares.
func (c *call) clientFor(out *outgoing) *http.Client {
	if len(c.endpoint.statuses) == 0 && out.onRedirect == nil {
		return c.client
	}
	client := *c.client
	client.CheckRedirect = func(req *http.Request, via []*http.Request) error {
		if slices.Contains(c.endpoint.statuses, req.Response.StatusCode) {
			return http.ErrUseLastResponse
		}
		if out.onRedirect != nil {
			out.onRedirect(req, via)
		}
		switch {
		case c.client.CheckRedirect != nil:
			return c.client.CheckRedirect(req, via)
		case len(via) >= maxRedirects:
			return errors.New("stopped after too many redirects")
		}
		return nil
	}
	return &client
}

// errorIn returns the error that a response or an event stands for. Only an event's body has a
// say in its status.
func (c *call) errorIn(m *message) error {
	refusal := newAPIError(m.body, m.status, m.header)
	if !m.isEvent {
		refusal.Status, refusal.Problem.Status = m.status, m.status
	}
	if len(c.endpoint.errors) == 0 {
		return refusal
	}
	return c.declaredDecoder(c.endpoint, m, refusal)
}
