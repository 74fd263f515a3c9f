package support

import (
	"context"
	"fmt"
	"net/http"
	"regexp"
	"strings"
)

type exchangeKey struct{}

// HTTPRequest returns the request that a handler's context belongs to, or nil for another context.
// Its body has been read, unless that is a file.
func HTTPRequest(ctx context.Context) *http.Request {
	if x, ok := ctx.Value(exchangeKey{}).(*exchange); ok {
		return x.request
	}
	return nil
}

// RequestHeader returns a header of the request, by its name in any letter case, or else "".
func RequestHeader(ctx context.Context, name string) string {
	req := HTTPRequest(ctx)
	if req == nil {
		return ""
	}
	value, _ := headerOf(req, name)
	return value
}

// SetStatus sets the status of the response. It panics unless that is from 200 to 599.
func SetStatus(ctx context.Context, status int) {
	if status < 200 || status > 599 {
		panic(fmt.Sprintf("a status must be from 200 to 599, not %d", status))
	}
	changeReply(ctx, func(r *reply) { r.status = status })
}

var (
	headerNameShape  = regexp.MustCompile("^[\\w!#$%&'*+.^`|~-]+$")
	headerValueShape = regexp.MustCompile(`^[^\x00-\x08\n-\x1F\x7F]*$`)
)

// SetHeader sets a header of the response. A stream's headers go out with its first event or
// heartbeat. It panics at what a header cannot hold, such as a line break.
func SetHeader(ctx context.Context, name string, values ...string) {
	if !headerNameShape.MatchString(name) || !headerValueShape.MatchString(strings.Join(values, "")) {
		panic(fmt.Sprintf("the header %q holds an invalid character", name))
	}
	changeReply(ctx, func(r *reply) { r.header[http.CanonicalHeaderKey(name)] = values })
}

// SetCookie adds a cookie to the response. Its value is percent-encoded, as a cookie field expects,
// and its path is / by default. It panics at an invalid cookie.
func SetCookie(ctx context.Context, cookie *http.Cookie) {
	encoded := *cookie
	encoded.Value = percentEncode(cookie.Value)
	if encoded.Path == "" {
		encoded.Path = "/"
	}
	if err := encoded.Valid(); err != nil {
		panic(err)
	}
	changeReply(ctx, func(r *reply) { r.header.Add("Set-Cookie", encoded.String()) })
}

// Fail answers with a problem, in place of whatever the handler goes on to return or send. A stream
// that has started gets it as its last event. The status must be from 400 to 599.
func Fail(ctx context.Context, status int, detail string) {
	FailWith(ctx, &Problem{Status: status, Detail: detail})
}

// FailWith is like [Fail] if err is or wraps a [*Problem] or a declared error. Any other error is
// logged, and the client gets a bare 500. The first failure counts, and a nil error is none.
func FailWith(ctx context.Context, err error) {
	if x, ok := ctx.Value(exchangeKey{}).(*exchange); ok {
		x.setFailure(err)
	}
}

// changeReply does nothing outside a request, so that a test can call a handler directly.
func changeReply(ctx context.Context, change func(*reply)) {
	x, ok := ctx.Value(exchangeKey{}).(*exchange)
	if !ok {
		return
	}
	x.mu.Lock()
	defer x.mu.Unlock()
	if x.reply.header == nil {
		x.reply.header = http.Header{}
	}
	change(&x.reply)
}
