package support

import (
	"net/http"
	"sync"
)

// A sharedRouter has the routes of all services on one mux. Their paths overlap in ways that the
// mux cannot decide, so it hands them all to this one handler.
type sharedRouter struct {
	*router
	patterns map[string]bool
}

var (
	sharedRoutersMu sync.Mutex
	sharedRouters   = map[*http.ServeMux]sharedRouter{}
)

// mountShared takes the handler that a generated function has made.
func mountShared(mux *http.ServeMux, handler http.Handler, patterns ...string) {
	sharedRoutersMu.Lock()
	defer sharedRoutersMu.Unlock()
	shared, ok := sharedRouters[mux]
	if !ok {
		shared = sharedRouter{newRouter(nil), map[string]bool{}}
		sharedRouters[mux] = shared
	}
	for _, route := range handler.(*router).all {
		shared.add(route)
	}
	for _, pattern := range patterns {
		if !shared.patterns[pattern] {
			shared.patterns[pattern] = true
			mux.Handle(pattern, shared)
		}
	}
}
