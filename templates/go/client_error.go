package support

import (
	"bytes"
	"net/http"
)

// APIError is the error of a call that the server rejected, or of a stream that it ended with one.
type APIError struct {
	// Status is that of the response, or of the problem that ended a stream.
	Status int
	// Problem is the body. Text that is no problem document, such as a proxy's page, is its detail.
	Problem Problem
	// Header is that of the response.
	Header http.Header
}

func (e *APIError) Error() string { return e.Problem.Error() }

func newAPIError(body []byte, status int, header http.Header) *APIError {
	p := Problem{Status: status}
	if p.UnmarshalJSON(body) != nil {
		p.Detail = string(bytes.TrimSpace(body))
	}
	p.Title = p.title()
	return &APIError{p.Status, p, header}
}
