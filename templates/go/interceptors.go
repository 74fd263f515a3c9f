package support

import (
	"context"
	"net/http"
)

// CallInfo tells an [Interceptor] which call it wraps.
type CallInfo struct {
	// Service is empty for an rpc outside any service.
	Service string
	// RPC is the name that the IDL gives the rpc.
	RPC string
	// Request is what the handler or the client's method gets, or nil if the rpc takes none.
	Request any
	// Header holds the request's headers on a server. On a client it holds those of this call, and
	// an interceptor may add to them.
	Header http.Header
}

// Interceptor wraps a handler or a client's call, which next runs. It may run next with another
// context, one time after another, or not at all, and may replace the error.
type Interceptor func(ctx context.Context, call CallInfo, next func(context.Context) error) error

// A wrapper holds a request that is no struct.
type wrapper interface{ unwrapped() any }

func (e *endpoint) callInfo(request object, header http.Header) CallInfo {
	info := CallInfo{Service: e.service, RPC: e.name, Request: request, Header: header}
	if w, ok := request.(wrapper); ok {
		info.Request = w.unwrapped()
	}
	return info
}

// intercept runs last inside the chain, whose first interceptor is the outermost.
func intercept(ctx context.Context, chain []Interceptor, info CallInfo, last func(context.Context) error) error {
	if len(chain) == 0 {
		return last(ctx)
	}
	return chain[0](ctx, info, func(ctx context.Context) error {
		return intercept(ctx, chain[1:], info, last)
	})
}
