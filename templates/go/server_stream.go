package support

import (
	"context"
	"errors"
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

// stream runs handle in a goroutine of its own, and sends its events until it returns.
func stream[T any](x *exchange, c codec, handle func(context.Context, chan<- T) error) {
	ctx, cancel := context.WithCancel(x.ctx)
	p := startProducer(ctx, x, handle)
	defer func() {
		cancel()
		p.release(x)
	}()

	w := &eventWriter{exchange: x, controller: http.NewResponseController(x.writer)}
	defer w.boundWritesAfter(x.shutdown)()
	w.end(relay(w, p, c))
}

// relay returns why the stream ends, which is nil if it is complete or nothing more can be sent.
func relay[T any](w *eventWriter, p *producer[T], c codec) (failure error) {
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
		case <-p.failed:
			// The handler may yet set headers for its problem.
			_, failure = w.outcome(0)
			continue
		case event, isOpen := <-p.events:
			if !isOpen {
				p.events = nil
				continue
			}
			if failure != nil {
				return failure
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
		case <-w.shutdown.Done():
			return problemOf(http.StatusServiceUnavailable, "The server is shutting down.")
		case <-w.ctx.Done():
			return canceled()
		}
		if failure != nil || w.request.Method == http.MethodHead || w.write(frame) != nil {
			return failure
		}
	}
}

// canceled is for a client that is still there, because it was middleware that ended the request.
// It must not take the stream for complete.
func canceled() *Problem {
	return problemOf(http.StatusServiceUnavailable, "The request was canceled.")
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
	w.writeHeader(status)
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
		m, _ := w.explain(failure, true)
		_ = w.write("event: error\ndata: " + string(m.body) + "\n\n")
	}
}
