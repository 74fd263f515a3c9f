package support

import (
	"cmp"
	"net/http"
	"regexp"
	"slices"
	"strings"
)

type route struct {
	*endpoint
	// router has its settings.
	router  *router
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
		if r.split != nil && strings.Contains(part, "{"+name+"}") {
			return r.split(part, segments[i])[name]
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
	static map[string]*routeTree
	// mixed is in the order of precedence.
	mixed     []*mixedBranch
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
		case isMixed(part):
			t = t.branchFor(r, part)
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

// A mixedBranch is for the segments that have the same text around their parameters.
type mixedBranch struct {
	routeTree
	// shape has {} for each parameter.
	shape   string
	matches func(text string) bool
}

var parameterShape = regexp.MustCompile(`\{[^}]*\}`)

func (b *mixedBranch) staticLength() int {
	return len([]rune(b.shape)) - 2*strings.Count(b.shape, "{}")
}

func (t *routeTree) branchFor(r *route, part string) *routeTree {
	shape := parameterShape.ReplaceAllString(part, "{}")
	for _, branch := range t.mixed {
		if branch.shape == shape {
			return &branch.routeTree
		}
	}
	added := &mixedBranch{shape: shape, matches: func(text string) bool { return r.split(part, text) != nil }}
	t.mixed = append(t.mixed, added)
	slices.SortFunc(t.mixed, func(a, b *mixedBranch) int {
		return cmp.Or(b.staticLength()-a.staticLength(), strings.Compare(a.shape, b.shape))
	})
	return &added.routeTree
}

// find goes from left to right. A static segment beats a mixed one, then a parameter, then a rest.
func (t *routeTree) find(method string, segments []string) *route {
	if t == nil {
		return nil
	}
	if len(segments) == 0 {
		return t.end.find(method)
	}
	found := t.static[segments[0]].find(method, segments[1:])
	for _, branch := range t.mixed {
		if found == nil && branch.matches(segments[0]) {
			found = branch.find(method, segments[1:])
		}
	}
	if found == nil && segments[0] != "" {
		found = t.parameter.find(method, segments[1:])
	}
	if found == nil {
		found = t.rest.find(method)
	}
	return found
}
