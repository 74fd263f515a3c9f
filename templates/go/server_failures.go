package support

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"reflect"
	"runtime/debug"
)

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
	m, isMeant := x.explain(err, false)
	if isMeant {
		x.applyHeaders()
	}
	// These would describe the response that was meant.
	for _, name := range []string{"Content-Disposition", "Content-Range", "Content-Type", "Etag"} {
		x.writer.Header().Del(name)
	}
	x.sendMessage(m)
}

// explain returns err as the client may see it. One that is not meant for it is logged and hidden.
func (x *exchange) explain(err error, isEvent bool) (m *message, isMeant bool) {
	m, mistake := x.encodeError(err, isEvent)
	if m != nil {
		return m, true
	}
	// A handler that only stopped because its client had left has not failed.
	if !errors.Is(mistake, context.Canceled) || x.ctx.Err() == nil {
		x.log(slog.LevelError, "failed", "error", mistake)
	}
	m, _ = x.encodeProblem(&Problem{Status: http.StatusInternalServerError}, isEvent)
	return m, false
}

// encodeError returns a message, or else the error to log.
func (x *exchange) encodeError(err error, isEvent bool) (*message, error) {
	if encode := x.router.declaredEncoder; encode != nil {
		if m, mistake := encode(err, isEvent); m != nil || mistake != nil {
			return m, mistake
		}
	}
	var p *Problem
	if errors.As(err, &p) && p != nil {
		return x.encodeProblem(p, isEvent)
	}
	return nil, err
}

func (x *exchange) encodeProblem(p *Problem, isEvent bool) (*message, error) {
	if p.Status < 400 || p.Status > 599 {
		return nil, fmt.Errorf("a problem's status must be from 400 to 599, not %d", p.Status)
	}
	if encode := x.router.textEncoder; encode != nil && !isEvent {
		return encode(p), nil
	}
	body, err := p.MarshalJSON()
	if err != nil {
		return nil, err
	}
	return &message{status: p.Status, contentType: problemMediaType, body: body}, nil
}

// rejection returns the error for bad input: the one that the rpc declares, or else p.
func (x *exchange) rejection(p *Problem) error {
	if p.Status == http.StatusBadRequest && x.route != nil && x.route.invalid != nil {
		return x.router.onInvalid[reflect.TypeOf(x.route.invalid)](x.ctx, p.Errors)
	}
	for i := range p.Errors {
		p.Errors[i].Code = ""
	}
	return p
}

// log leaves out the query, which may hold secrets.
func (x *exchange) log(level slog.Level, what string, attributes ...any) {
	logger := x.router.logger
	if logger == nil {
		logger = slog.Default()
	}
	logger.Log(x.ctx, level, x.request.Method+" "+x.request.URL.EscapedPath()+" "+what, attributes...)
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
	p.Errors = []Issue{{In: in, Detail: detail, Code: codeSyntax}}
	return p
}
