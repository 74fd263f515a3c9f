package support

import (
	"context"
	"errors"
	"log/slog"
	"net/http"
	"time"
)

// stopGrace is how long a handler, or a write to a client, may go on once its stream has ended.
const stopGrace = time.Second

// An eventWriter is one response of server-sent events. The headers wait for the first event, so
// that an error before it can be an ordinary response.
type eventWriter struct {
	*exchange
	controller *http.ResponseController
	hasStarted bool
}

// A producer is the running handler of a stream.
type producer[T any] struct {
	// events is never closed here: that would panic in whichever goroutine still sends.
	events chan T
	// ended gets the handler's panic, or else nil.
	ended chan error
}

// stream runs handle in a goroutine of its own, and sends its events until it returns.
func stream[T any](x *exchange, c codec, handle func(context.Context, chan<- T)) {
	ctx, cancel := context.WithCancel(x.ctx)
	p := &producer[T]{events: make(chan T), ended: make(chan error, 1)}
	go p.run(ctx, handle, p.events)
	defer func() {
		cancel()
		if p.ended != nil {
			go p.drain(x)
		}
	}()

	w := &eventWriter{exchange: x, controller: http.NewResponseController(x.writer)}
	shutdown := x.router.shutdownOf(x.request)
	defer w.boundWritesAfter(shutdown)()
	w.end(relay(w, p, c, shutdown))
}

func (p *producer[T]) run(ctx context.Context, handle func(context.Context, chan<- T), events chan<- T) {
	defer func() {
		if cause := recover(); cause != nil {
			p.ended <- panicError(cause)
		} else {
			p.ended <- nil
		}
	}()
	handle(ctx, events)
}

// relay returns why the stream ends, which is nil if it is complete or nothing more can be sent.
func relay[T any](w *eventWriter, p *producer[T], c codec, shutdown context.Context) (failure error) {
	// The MarshalJSON of what a field of type any holds may panic.
	defer func() {
		if cause := recover(); cause != nil {
			failure = panicError(cause)
		}
	}()
	heartbeat := time.NewTicker(w.router.heartbeat)
	defer heartbeat.Stop()

	for {
		frame := ":\n\n"
		select {
		case <-heartbeat.C:
		case event, isOpen := <-p.events:
			if !isOpen {
				p.events = nil
				continue
			}
			data, err := encodeResult(&event, c)
			if err != nil {
				return err
			}
			frame = "data: " + string(data) + "\n\n"
		case crash := <-p.ended:
			p.ended = nil
			if crash != nil {
				return crash
			}
			if _, failure = w.outcome(0); failure == nil && w.ctx.Err() != nil {
				return canceled()
			}
			return failure
		case <-shutdown.Done():
			return problemOf(http.StatusServiceUnavailable, "The server is shutting down.")
		case <-w.ctx.Done():
			return canceled()
		}
		if w.request.Method == http.MethodHead || w.write(frame) != nil {
			return nil
		}
	}
}

// canceled is for a client that is still there, because it was middleware that ended the request.
// It must not take the stream for complete.
func canceled() *Problem {
	return problemOf(http.StatusServiceUnavailable, "The request was canceled.")
}

// drain takes what the handler still sends, so that it is never blocked and can return.
func (p *producer[T]) drain(x *exchange) {
	const batch, pause = 1000, 10 * time.Millisecond
	grace := time.NewTimer(stopGrace)
	defer grace.Stop()
	isOverdue := false
	for count := 1; ; count++ {
		select {
		case crash := <-p.ended:
			if crash != nil {
				x.log(slog.LevelError, "failed", "error", crash)
			}
			return
		case <-grace.C:
			isOverdue = true
			x.log(slog.LevelWarn, "has ended, but its handler ignores ctx.Done() and goes on")
		case _, isOpen := <-p.events:
			if !isOpen {
				p.events = nil
			}
			// One that never stops must not take a whole core.
			if isOverdue && count%batch == 0 {
				time.Sleep(pause)
			}
		}
	}
}

// boundWritesAfter keeps a client that is not reading from holding up a shutdown.
func (w *eventWriter) boundWritesAfter(shutdown context.Context) (release func()) {
	done := make(chan struct{})
	stop := context.AfterFunc(shutdown, func() {
		defer close(done)
		_ = w.controller.SetWriteDeadline(time.Now().Add(stopGrace))
	})
	return func() {
		if !stop() {
			<-done
		}
	}
}

func (w *eventWriter) start() {
	if w.hasStarted {
		return
	}
	w.hasStarted = true
	header := w.writer.Header()
	header.Set("Content-Type", "text/event-stream")
	// These ask compressors and proxies to pass each event on at once.
	header.Set("Cache-Control", "no-cache, no-transform")
	header.Set("X-Accel-Buffering", "no")
	w.applyHeaders()
	status, _ := w.outcome(http.StatusOK)
	w.writer.WriteHeader(status)
}

func (w *eventWriter) write(frame string) error {
	w.start()
	if _, err := w.writer.Write([]byte(frame)); err != nil {
		return err
	}
	// Behind middleware that cannot flush, events are late but not lost.
	if err := w.controller.Flush(); !errors.Is(err, http.ErrNotSupported) {
		return err
	}
	return nil
}

func (w *eventWriter) end(failure error) {
	switch {
	case failure == nil:
		w.start()
	case !w.hasStarted:
		w.fail(failure)
	default:
		_, body, _ := w.explain(failure)
		_ = w.write("event: error\ndata: " + string(body) + "\n\n")
	}
}
