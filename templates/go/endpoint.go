package support

import "time"

// The parts of a request.
const (
	inPath   = "path"
	inQuery  = "query"
	inHeader = "header"
	inCookie = "cookie"
	inBody   = "body"
)

type bodyFormat int

const (
	noBody bodyFormat = iota
	jsonBody
	formBody
	multipartBody
)

// An endpoint is what the server and the client both know of an rpc.
type endpoint struct {
	method string
	// path has {name} for a parameter, and a last {name...} for the rest.
	path string
	// body is how clients send it. Servers take any format.
	body bodyFormat
	// timeout is the sum of the rpc's timeout annotations.
	timeout time.Duration
	// bindings leave out the fields that are in the body under their JSON key, unless that
	// has brackets, and so could be taken for an entry of another field.
	bindings []binding
}

// A binding says where the field with a JSON key travels. In the body, name is its key in a form.
type binding struct {
	key  string
	in   string
	name string
}

func (e *endpoint) bindingOf(key string) binding {
	for _, b := range e.bindings {
		if b.key == key {
			return b
		}
	}
	return binding{key, inBody, key}
}
