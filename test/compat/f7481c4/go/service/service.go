// Package service does what the TypeScript handlers of the same tests do.
package service

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"fixture/edges"
	"fixture/explicit"
	"fixture/wire"
)

func init() {
	wire.Validators.Isbn = func(text string) bool { return strings.HasPrefix(text, "978") }
	edges.Validators.OffAxis = func(p *edges.Point) bool { return p.X != 0 }
}

// Wire embeds the interface for the rpcs that no test calls.
type Wire struct{ wire.WireServer }

func (Wire) Echo(_ context.Context, req *wire.Everything) *wire.Everything { return req }
func (Wire) EchoForm(_ context.Context, req *wire.Search) *wire.Search     { return req }
func (Wire) PutItem(_ context.Context, req *wire.Item) *wire.Item          { return req }
func (Wire) AddItem(_ context.Context, req *wire.Item) *wire.Item          { return req }
func (Wire) GetItem(_ context.Context, req *wire.Item) *wire.Item          { return req }
func (Wire) Find(_ context.Context, req *wire.Search) *wire.Search         { return req }
func (Wire) Send(_ context.Context, req *wire.Upload) *wire.Upload         { return req }
func (Wire) Newest(context.Context) *wire.Item                             { return &wire.Item{Name: "newest"} }
func (Wire) Fetch(_ context.Context, req *wire.File) string                { return req.Rest }
func (Wire) Adopt(_ context.Context, req *wire.Pet) []wire.Pet             { return []wire.Pet{*req} }
func (Wire) SignUp(context.Context, *wire.Signup)                          {}
func (Wire) Ping(context.Context)                                          {}

func (Wire) Watch(_ context.Context, _ *wire.Feed, events chan<- *wire.Tick) {
	events <- &wire.Tick{N: 1, Text: "é😀"}
	events <- &wire.Tick{N: 2}
}

type Shop struct{ explicit.ShopServer }

func (Shop) Follow(_ context.Context, req *explicit.Shop, events chan<- *explicit.ShopReply) {
	events <- &explicit.ShopReply{Data: req}
}

type Edges struct{}

func (Edges) Left(_ context.Context, req *edges.Spot) string             { return "left " + req.A }
func (Edges) Right(_ context.Context, req *edges.Spot) string            { return "right " + req.B }
func (Edges) Deep(_ context.Context, req *edges.Spot) string             { return "deep " + req.Rest }
func (Edges) Accent(_ context.Context, req *edges.Spot) string           { return req.A }
func (Edges) Slash(context.Context) string                               { return "slash" }
func (Edges) Peek(context.Context, *edges.Spot)                          {}
func (Edges) Fixed(context.Context) string                               { return "fixed" }
func (Edges) Check(_ context.Context, req *edges.Ruled) *edges.Ruled     { return req }
func (Edges) Grade(_ context.Context, req *edges.Graded) *edges.Graded   { return req }
func (Edges) Draw(_ context.Context, req *edges.Shape) *edges.Shape      { return req }
func (Edges) Carry(_ context.Context, req *edges.Carried) *edges.Carried { return req }

func (Edges) Act(ctx context.Context, req *edges.Order) *edges.Count {
	edges.SetCookie(ctx, &http.Cookie{Name: "a", Value: "x y", HttpOnly: true})
	switch req.Act {
	case "create":
		edges.SetStatus(ctx, http.StatusCreated)
		edges.SetHeader(ctx, "location", "/"+edges.RequestHeader(ctx, "x-NAME"))
	case "empty":
		edges.SetStatus(ctx, http.StatusNoContent)
	case "fail":
		edges.Fail(ctx, http.StatusUnprocessableEntity, "not so")
	case "extend":
		problem := &edges.Problem{Status: 429, Type: "/slow", Extensions: map[string]any{"code": 7, "status": 200}}
		edges.FailWith(ctx, fmt.Errorf("wrapped: %w", problem))
	case "error":
		edges.FailWith(ctx, errors.New("secret"))
	case "crash":
		panic("secret")
	case "inject":
		edges.SetHeader(ctx, "location", "a\r\nb: c")
	case "nothing":
		return nil
	}
	return &edges.Count{N: req.From}
}

func (Edges) Counts(ctx context.Context, req *edges.Order, events chan<- *edges.Count) {
	switch req.Act {
	case "none":
		return
	case "refuse":
		edges.Fail(ctx, http.StatusForbidden, "not you")
		return
	}
	edges.SetHeader(ctx, "Location", "/first")
	events <- &edges.Count{N: req.From}
	events <- &edges.Count{N: req.From + 1}
	switch req.Act {
	case "fail":
		edges.Fail(ctx, http.StatusConflict, "too late")
	case "crash":
		panic("secret")
	case "nothing":
		events <- nil
	}
}
