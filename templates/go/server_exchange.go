package support

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"runtime/debug"
	"strconv"
	"sync"
)

// An exchange is one request and its response.
type exchange struct {
	router   *router
	route    *route
	segments []string
	request  *http.Request
	writer   http.ResponseWriter
	ctx      context.Context
	// shutdown ends when the server starts to shut down.
	shutdown context.Context
	// onFailure tells a stream that its handler has failed.
	onFailure func()

	// mu guards reply, which a handler may change from any goroutine.
	mu    sync.Mutex
	reply reply
}

// A reply is what a handler has set. It is held back, so that one that crashes sets no cookie.
type reply struct {
	status  int
	header  http.Header
	failure error
}

func (x *exchange) outcome(usualStatus int) (status int, failure error) {
	x.mu.Lock()
	defer x.mu.Unlock()
	if x.reply.status == 0 {
		return usualStatus, x.reply.failure
	}
	return x.reply.status, x.reply.failure
}

func (x *exchange) applyHeaders() {
	x.mu.Lock()
	defer x.mu.Unlock()
	header := x.writer.Header()
	for name, values := range x.reply.header {
		if name != "Set-Cookie" {
			header.Del(name)
		}
		header[name] = append(header[name], values...)
	}
}

// respondEmpty ends an rpc that has no response.
func (x *exchange) respondEmpty() {
	status, failure := x.outcome(http.StatusNoContent)
	if failure != nil {
		x.fail(failure)
		return
	}
	x.applyHeaders()
	x.writer.WriteHeader(status)
}

func respond[T any](x *exchange, result T, c codec) { x.respondWith(&result, c) }

func (x *exchange) respondWith(pointer any, c codec) {
	status, failure := x.outcome(http.StatusOK)
	if failure != nil || !takesBody(status) {
		x.respondEmpty()
		return
	}
	body, err := encodeResult(pointer, c)
	if err != nil {
		x.fail(err)
		return
	}
	x.applyHeaders()
	if x.writer.Header().Get("Content-Type") == "" {
		x.writer.Header().Set("Content-Type", "application/json; charset=utf-8")
	}
	x.send(status, body)
}

func takesBody(status int) bool {
	return status != http.StatusNoContent &&
		status != http.StatusResetContent &&
		status != http.StatusNotModified
}

func encodeResult(pointer any, c codec) ([]byte, error) {
	v := visitor{lenient: true, out: make([]byte, 0, 512)}
	v.write(c, placeOf(pointer))
	return v.written()
}

func (x *exchange) send(status int, body []byte) {
	x.writer.Header().Set("Content-Length", strconv.Itoa(len(body)))
	x.writer.WriteHeader(status)
	// It fails only if the client has left.
	_, _ = x.writer.Write(body)
}

func (x *exchange) recoverPanic() {
	switch cause := recover(); cause {
	case nil:
	case http.ErrAbortHandler:
		panic(cause)
	default:
		x.fail(panicError(cause))
	}
}

func panicError(cause any) error { return fmt.Errorf("panic: %v\n%s", cause, debug.Stack()) }

func (x *exchange) fail(err error) {
	status, body, isMeant := x.explain(err)
	if isMeant {
		x.applyHeaders()
	}
	x.sendProblemJSON(status, body)
}

// explain returns err as the client may see it. One that is no problem is logged and hidden.
func (x *exchange) explain(err error) (status int, body []byte, isMeant bool) {
	var p *Problem
	if errors.As(err, &p) && p != nil {
		if p.Status < 400 || p.Status > 599 {
			err = fmt.Errorf("a problem's status must be from 400 to 599, not %d", p.Status)
		} else if body, err = p.MarshalJSON(); err == nil {
			return p.Status, body, true
		}
	}
	// A handler that only stopped because its client had left has not failed.
	if !errors.Is(err, context.Canceled) || x.ctx.Err() == nil {
		x.log(slog.LevelError, "failed", "error", err)
	}
	body, _ = Problem{Status: http.StatusInternalServerError}.MarshalJSON()
	return http.StatusInternalServerError, body, false
}

// log leaves out the query, which may hold secrets.
func (x *exchange) log(level slog.Level, what string, attributes ...any) {
	logger := x.router.logger
	if logger == nil {
		logger = slog.Default()
	}
	logger.Log(x.ctx, level, x.request.Method+" "+x.request.URL.EscapedPath()+" "+what, attributes...)
}

func (x *exchange) sendProblem(p *Problem) {
	status, body, _ := x.explain(p)
	x.sendProblemJSON(status, body)
}

func (x *exchange) sendProblemJSON(status int, body []byte) {
	header := x.writer.Header()
	// These would describe the response that was meant.
	for _, name := range []string{"Content-Disposition", "Content-Range", "Etag"} {
		header.Del(name)
	}
	header.Set("Content-Type", "application/problem+json")
	x.send(status, body)
}

func problemOf(status int, format string, values ...any) *Problem {
	return &Problem{Status: status, Detail: fmt.Sprintf(format, values...)}
}

func invalid(issues ...Issue) *Problem {
	return &Problem{Status: http.StatusBadRequest, Detail: "The request is invalid.", Errors: issues}
}

// malformed is the problem of a path or a body that cannot be read at all.
func malformed(in, detail string) *Problem {
	p := problemOf(http.StatusBadRequest, "The %s %s.", in, detail)
	p.Errors = []Issue{{In: in, Detail: detail}}
	return p
}
