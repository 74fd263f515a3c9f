package support

import (
	"context"
	"fmt"
	"log/slog"
	"net/http"
	"net/url"
	"reflect"
	"slices"
	"strings"
	"sync"
	"time"
)

// RouterOption changes a setting of the server's side.
type RouterOption func(*router)

// WithBodyLimit sets the most bytes in a request body. It is 10 MiB by default.
func WithBodyLimit(bytes int64) RouterOption {
	mustBePositive("body limit", bytes)
	return func(r *router) { r.bodyLimit = bytes }
}

// WithMultipartLimit sets the most bytes in a multipart body. By default it is the body limit if
// that is set, and else 32 MiB.
func WithMultipartLimit(bytes int64) RouterOption {
	mustBePositive("multipart limit", bytes)
	return func(r *router) { r.multipartLimit = bytes }
}

// WithHeartbeat sets the time between the comments that keep a quiet stream open. It is 15 seconds
// by default.
func WithHeartbeat(interval time.Duration) RouterOption {
	mustBePositive("heartbeat", interval)
	return func(r *router) { r.heartbeat = interval }
}

// WithLogger sets where panics and unexpected errors go. By default that is slog's default logger.
func WithLogger(logger *slog.Logger) RouterOption {
	return func(r *router) { r.logger = logger }
}

// WithInterceptors adds interceptors around each handler. The first is the outermost. They run after
// authentication and validation.
func WithInterceptors(interceptors ...Interceptor) RouterOption {
	return func(r *router) { r.interceptors = append(r.interceptors, interceptors...) }
}

func mustBePositive[T ~int64](what string, value T) {
	if value <= 0 {
		panic(fmt.Sprintf("the %s must be positive, not %v", what, value))
	}
}

// A router finds the rpc of a request by the IDL's rules, which decide between overlapping paths
// where those of http.ServeMux do not.
type router struct {
	bodyLimit      int64
	multipartLimit int64
	heartbeat      time.Duration
	logger         *slog.Logger
	routes         routeTree
	methods        []string
	all            []*route

	interceptors   []Interceptor
	authenticators map[*scheme]authenticator
	// These make the declared errors, by their types, that replace the usual 400 and 401.
	onInvalid      map[reflect.Type]func(context.Context, []Issue) error
	onUnauthorized map[reflect.Type]func(ctx context.Context, isRejected bool) error
	// declaredEncoder is set if the IDL declares errors.
	declaredEncoder func(err error, isEvent bool) (*message, error)
	// textEncoder is set if other errors are plain text.
	textEncoder func(p *Problem) *message

	// shutdowns has a context for each *http.Server that has carried a request.
	shutdowns sync.Map
}

type authenticator struct {
	principal reflect.Type
	// judge returns a pointer to a principal, which is nil if it rejects the credential.
	judge func(ctx context.Context, credential string, scopes []string) (any, error)
}

func newRouter(options []RouterOption, needs ...need) *router {
	if err := demand(needs); err != nil {
		panic(err)
	}
	r := &router{
		heartbeat:      15 * time.Second,
		methods:        []string{http.MethodHead},
		authenticators: map[*scheme]authenticator{},
		onInvalid:      map[reflect.Type]func(context.Context, []Issue) error{},
		onUnauthorized: map[reflect.Type]func(context.Context, bool) error{},
	}
	for _, apply := range options {
		apply(r)
	}
	if r.multipartLimit == 0 {
		r.multipartLimit = r.bodyLimit
	}
	if r.multipartLimit == 0 {
		r.multipartLimit = 32 << 20
	}
	if r.bodyLimit == 0 {
		r.bodyLimit = 10 << 20
	}
	return r
}

func (r *router) handle(e *endpoint, serve func(*exchange)) {
	r.add(&route{e, r, strings.Split(e.path, "/"), serve})
}

func (r *router) add(added *route) {
	if !slices.Contains(r.methods, added.method) {
		r.methods = append(r.methods, added.method)
	}
	r.all = append(r.all, added)
	r.routes.add(added)
}

func (r *router) ServeHTTP(w http.ResponseWriter, req *http.Request) {
	x := &exchange{router: r, writer: w, request: req, shutdown: r.shutdownOf(req)}
	x.ctx = context.WithValue(req.Context(), exchangeKey{}, x)

	var ok bool
	if x.segments, ok = pathSegments(req.URL); !ok {
		x.fail(x.rejection(malformed(inPath, badEscape)))
		return
	}
	if x.route = r.routes.find(req.Method, x.segments); x.route != nil {
		x.router = x.route.router
		x.serve()
		if x.lingers {
			x.linger()
		}
		return
	}
	if allowed := r.methodsFor(x.segments); allowed != "" {
		w.Header().Set("Allow", allowed)
		x.fail(problemOf(http.StatusMethodNotAllowed, "This path takes %s.", allowed))
		return
	}
	x.fail(problemOf(http.StatusNotFound, "No route has this path."))
}

func (x *exchange) serve() {
	defer x.recoverPanic()
	x.route.serve(x)
}

func (r *router) methodsFor(segments []string) string {
	methods := slices.DeleteFunc(slices.Clone(r.methods), func(method string) bool {
		return r.routes.find(method, segments) == nil
	})
	slices.Sort(methods)
	return strings.Join(methods, ", ")
}

// shutdownOf returns a context that ends when the server that carries req starts to shut down.
// It cannot wait for the first stream, since a hook that is added during a shutdown never runs.
func (r *router) shutdownOf(req *http.Request) context.Context {
	server, ok := req.Context().Value(http.ServerContextKey).(*http.Server)
	if !ok {
		return context.Background()
	}
	if known, isKnown := r.shutdowns.Load(server); isKnown {
		return known.(context.Context)
	}
	ctx, cancel := context.WithCancel(context.Background())
	known, isKnown := r.shutdowns.LoadOrStore(server, ctx)
	if isKnown {
		cancel()
	} else {
		server.RegisterOnShutdown(cancel)
	}
	return known.(context.Context)
}

// pathSegments splits before it unescapes, so that an escaped slash stays in its segment.
func pathSegments(u *url.URL) ([]string, bool) {
	// EscapedPath drops the raw path if that leaves so much as a | unescaped.
	raw := u.RawPath
	if decoded, _ := url.PathUnescape(raw); decoded != u.Path {
		raw = u.EscapedPath()
	}
	segments := strings.Split(raw, "/")
	for i, segment := range segments {
		var ok bool
		if segments[i], ok = percentDecode(segment, fromUTF8); !ok {
			return nil, false
		}
	}
	return segments, true
}
