package support

import (
	"context"
	"fmt"
	"reflect"
)

// WithOnInvalid sets the function that makes the error for bad input, for the rpcs that name its
// result in invalid=. Give it once for each such error.
func WithOnInvalid[E declaredError](convert func(ctx context.Context, issues []Issue) E) RouterOption {
	return func(r *router) {
		if convert != nil {
			r.onInvalid[reflect.TypeFor[E]()] = func(ctx context.Context, issues []Issue) error {
				return convert(ctx, issues)
			}
		}
	}
}

func demandOnInvalid[E declaredError](r *router) {
	if wanted := reflect.TypeFor[E](); r.onInvalid[wanted] == nil {
		panic(fmt.Sprintf("the IDL says invalid=, so the router needs WithOnInvalid with a function that returns %v", wanted))
	}
}
