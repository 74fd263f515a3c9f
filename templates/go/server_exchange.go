package support

import (
	"cmp"
	"context"
	"net/http"
	"strconv"
	"sync"
	"sync/atomic"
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
	// input is the decoded request.
	input      object
	principals map[*scheme]any
	// isBodyPending is set while a response would come before the end of the request's body.
	isBodyPending atomic.Bool
	lingers       bool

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
	replaceHeaders(x.writer.Header(), x.reply.header)
}

// replaceHeaders adds cookies to those that are there.
func replaceHeaders(header, replacements http.Header) {
	for name, values := range replacements {
		if name != "Set-Cookie" {
			header.Del(name)
		}
		header[name] = append(header[name], values...)
	}
}

func (x *exchange) setFailure(err error) {
	x.mu.Lock()
	x.reply.failure = cmp.Or(x.reply.failure, err)
	x.mu.Unlock()
	if err != nil && x.onFailure != nil {
		x.onFailure()
	}
}

func (x *exchange) takeFailure() (failure error) {
	x.mu.Lock()
	defer x.mu.Unlock()
	failure, x.reply.failure = x.reply.failure, nil
	return failure
}

// run runs a handler inside the interceptors, which see a call of [Fail] as its error.
func (x *exchange) run(ctx context.Context, handle func(context.Context) error) error {
	chain := x.router.interceptors
	if len(chain) == 0 {
		return handle(ctx)
	}
	return intercept(ctx, chain, x.route.callInfo(x.input, x.request.Header), func(ctx context.Context) error {
		err := handle(ctx)
		return cmp.Or(x.takeFailure(), err)
	})
}

// resultOf runs a handler, whose error becomes the failure of the exchange.
func resultOf[T any](x *exchange, handle func(context.Context) (T, error)) T {
	// Without interceptors, this saves a closure and keeps the result off the heap.
	if len(x.router.interceptors) == 0 {
		result, err := handle(x.ctx)
		x.setFailure(err)
		return result
	}
	var result T
	x.setFailure(x.run(x.ctx, func(ctx context.Context) (err error) {
		result, err = handle(ctx)
		return err
	}))
	return result
}

// successStatus is the status that the rpc declares, or else the usual one.
func (x *exchange) successStatus(usual int) int {
	if len(x.route.statuses) > 0 {
		return x.route.statuses[0]
	}
	return usual
}

// respondEmpty runs the handler of an rpc that has no response.
func respondEmpty(x *exchange, handle func(context.Context) error) {
	x.setFailure(x.run(x.ctx, handle))
	x.finishEmpty(x.outcome(x.successStatus(http.StatusNoContent)))
}

func (x *exchange) finishEmpty(status int, failure error) {
	if failure != nil {
		x.fail(failure)
		return
	}
	x.applyHeaders()
	x.sendMessage(&message{status: status})
}

// respond runs a handler whose response is plain JSON.
func respond[T any](x *exchange, c codec, handle func(context.Context) (T, error)) {
	result := resultOf(x, handle)
	x.finishJSON(&result, c)
}

func (x *exchange) finishJSON(pointer any, c codec) {
	status, failure := x.outcome(x.successStatus(http.StatusOK))
	if failure != nil || !takesBody(status) {
		x.finishEmpty(status, failure)
		return
	}
	body, err := encodeResult(pointer, c)
	if err != nil {
		x.fail(err)
		return
	}
	x.applyHeaders()
	x.sendMessage(&message{status: status, contentType: "application/json; charset=utf-8", body: body})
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

// applyMessageHeaders lets a header that is already set win only over the default Content-Type.
func (x *exchange) applyMessageHeaders(m *message) {
	header := x.writer.Header()
	replaceHeaders(header, m.header)
	if m.contentType != "" && takesBody(m.status) && header.Get("Content-Type") == "" {
		header.Set("Content-Type", m.contentType)
	}
}

func (x *exchange) sendMessage(m *message) {
	x.applyMessageHeaders(m)
	// An answer to HEAD that has no body of its own may state the length of another.
	if takesBody(m.status) && (m.body != nil || x.request.Method != http.MethodHead) {
		x.writer.Header().Set("Content-Length", strconv.Itoa(len(m.body)))
	}
	x.writeHeader(m.status)
	if takesBody(m.status) {
		// It fails only if the client has left.
		_, _ = x.writer.Write(m.body)
	}
}
