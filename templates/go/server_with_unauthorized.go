package support

import (
	"context"
	"fmt"
	"reflect"
)

// WithOnUnauthorized sets the function that makes the error for a call without a good credential,
// for the rpcs that name its result in unauthorized=. Give it once for each such error. isRejected
// is false if the request has no credential at all.
func WithOnUnauthorized[E declaredError](convert func(ctx context.Context, isRejected bool) E) RouterOption {
	return func(r *router) {
		if convert != nil {
			r.onUnauthorized[reflect.TypeFor[E]()] = func(ctx context.Context, isRejected bool) error {
				return convert(ctx, isRejected)
			}
		}
	}
}

func demandOnUnauthorized[E declaredError](r *router) {
	if wanted := reflect.TypeFor[E](); r.onUnauthorized[wanted] == nil {
		panic(fmt.Sprintf("the IDL says unauthorized=, so the router needs WithOnUnauthorized with a function that returns %v", wanted))
	}
}
