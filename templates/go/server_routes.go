package support

import (
	"net/http"
	"strings"
)

type route struct {
	*endpoint
	pattern []string
	serve   func(*exchange)
}

// parameter returns what the path parameter called name matches.
func (r *route) parameter(name string, segments []string) string {
	for i, part := range r.pattern {
		switch part {
		case "{" + name + "}":
			return segments[i]
		case "{" + name + "...}":
			return strings.Join(segments[i:], "/")
		}
	}
	return ""
}

// routesByMethod holds the routes that have one path.
type routesByMethod map[string]*route

func (routes routesByMethod) with(r *route) routesByMethod {
	if routes == nil {
		routes = routesByMethod{}
	}
	routes[r.method] = r
	return routes
}

// find lets HEAD fall back on GET.
func (routes routesByMethod) find(method string) *route {
	if routes[method] == nil && method == http.MethodHead {
		return routes[http.MethodGet]
	}
	return routes[method]
}

// A routeTree has a level for each segment.
type routeTree struct {
	static    map[string]*routeTree
	parameter *routeTree
	rest      routesByMethod
	end       routesByMethod
}

func (t *routeTree) add(r *route) {
	for _, part := range r.pattern {
		switch {
		case strings.HasSuffix(part, "...}"):
			t.rest = t.rest.with(r)
			return
		case strings.HasSuffix(part, "}"):
			if t.parameter == nil {
				t.parameter = &routeTree{}
			}
			t = t.parameter
		default:
			if t.static == nil {
				t.static = map[string]*routeTree{}
			}
			if t.static[part] == nil {
				t.static[part] = &routeTree{}
			}
			t = t.static[part]
		}
	}
	t.end = t.end.with(r)
}

// find goes from left to right. A static segment beats a parameter, which beats a rest.
func (t *routeTree) find(method string, segments []string) *route {
	if t == nil {
		return nil
	}
	if len(segments) == 0 {
		return t.end.find(method)
	}
	found := t.static[segments[0]].find(method, segments[1:])
	if found == nil && segments[0] != "" {
		found = t.parameter.find(method, segments[1:])
	}
	if found == nil {
		found = t.rest.find(method)
	}
	return found
}
