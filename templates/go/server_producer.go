package support

import (
	"context"
	"errors"
	"log/slog"
	"time"
)

// A producer is the running handler of a stream.
type producer[T any] struct {
	// events is never closed here: that would panic in whichever goroutine still sends.
	events chan T
	// failed has no buffer, so a failure keeps its place among the events.
	failed chan struct{}
	// ended gets the handler's panic, or else nil.
	ended chan error
}

func startProducer[T any](ctx context.Context, x *exchange, handle func(context.Context, chan<- T) error) *producer[T] {
	p := &producer[T]{events: make(chan T), failed: make(chan struct{}), ended: make(chan error, 1)}
	x.onFailure = func() {
		select {
		case p.failed <- struct{}{}:
		case <-ctx.Done():
		}
	}
	events := p.events
	go p.run(func() {
		err := x.run(ctx, func(ctx context.Context) error { return handle(ctx, events) })
		// A handler that returns ctx.Err() has only stopped when it was told to.
		if ctx.Err() == nil || !errors.Is(err, ctx.Err()) {
			x.setFailure(err)
		}
	})
	return p
}

func (p *producer[T]) run(produce func()) {
	defer func() {
		if cause := recover(); cause != nil {
			p.ended <- panicError(cause)
		} else {
			p.ended <- nil
		}
	}()
	produce()
}

// release frees whoever still sends once the stream has ended.
func (p *producer[T]) release(x *exchange) {
	if p.ended != nil {
		go p.drain(x)
	} else {
		time.AfterFunc(stopGrace, p.sweep)
	}
}

// drain takes what the handler still sends, so that it is never blocked and can return.
func (p *producer[T]) drain(x *exchange) {
	grace := time.NewTimer(stopGrace)
	defer grace.Stop()
	isOverdue := false
	for count := 1; ; count++ {
		select {
		case crash := <-p.ended:
			if crash != nil {
				x.log(slog.LevelError, "failed", "error", crash)
			}
			time.AfterFunc(stopGrace, p.sweep)
			return
		case <-grace.C:
			isOverdue = true
			x.log(slog.LevelWarn, "has ended, but its handler ignores ctx.Done() and goes on")
		case _, isOpen := <-p.events:
			if !isOpen {
				p.events = nil
			}
			if isOverdue {
				throttle(count)
			}
		}
	}
}

// sweep frees the goroutines that a handler has left behind, until they are quiet. It runs from a
// timer, so that a stream without any holds no goroutine meanwhile.
func (p *producer[T]) sweep() {
	select {
	case <-p.events:
	default:
		return
	}
	for count := 1; ; count++ {
		select {
		case _, isOpen := <-p.events:
			if !isOpen {
				return
			}
			throttle(count)
		case <-time.After(stopGrace):
			return
		}
	}
}

// throttle keeps a sender that never stops from taking a whole core.
func throttle(count int) {
	const batch, pause = 1000, 10 * time.Millisecond
	if count%batch == 0 {
		time.Sleep(pause)
	}
}
