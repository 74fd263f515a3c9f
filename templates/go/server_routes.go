package support

import "strings"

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

// A routeTree holds the routes of one method, with a level for each segment.
type routeTree struct {
	static    map[string]*routeTree
	parameter *routeTree
	rest      *route
	end       *route
}

func (t *routeTree) add(r *route) {
	for _, part := range r.pattern {
		switch {
		case strings.HasSuffix(part, "...}"):
			t.rest = r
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
	t.end = r
}

// find goes from left to right. A static segment beats a parameter, which beats a rest.
func (t *routeTree) find(segments []string) *route {
	if t == nil {
		return nil
	}
	if len(segments) == 0 {
		return t.end
	}
	found := t.static[segments[0]].find(segments[1:])
	if found == nil && segments[0] != "" {
		found = t.parameter.find(segments[1:])
	}
	if found == nil {
		found = t.rest
	}
	return found
}
