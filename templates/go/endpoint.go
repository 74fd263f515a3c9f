package support

import (
	"encoding/json"
	"strings"
	"time"
)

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
	textBody
	fileBody
)

// An endpoint is what the server and the client both know of an rpc.
type endpoint struct {
	service string
	name    string
	method  string
	// path has {name} for a parameter, and a last {name...} for the rest.
	path string
	// split is set if a segment of the path has both text and parameters.
	split func(pattern, text string) map[string]string
	// body is how clients send it. Servers take fields in any format.
	body bodyFormat
	// mediaTypes are those of a body that is JSON or one whole value, unless it is plain JSON.
	mediaTypes []string
	// hasStrictNulls makes a server reject null in a field that is not nullable.
	hasStrictNulls bool
	// hasLineEvents makes a client take each line of a stream's data as an event. Go-Spring sends a
	// blank line only after a struct.
	hasLineEvents bool
	// maxBytes replaces the router's limit on the body.
	maxBytes int64
	// statuses are those of success, unless it is the usual 200 or 204.
	statuses []int
	// auth is nil for a public rpc.
	auth *requirement
	// These name declared errors by their types.
	errors       []error
	invalid      error
	unauthorized error
	// timeout is the sum of the rpc's timeout annotations.
	timeout time.Duration
	// bindings leave out the fields that are in a JSON body under their JSON key, unless that
	// has brackets, and so could be taken for an entry of another field.
	bindings []binding
}

// A binding says where the field with a JSON key travels. In the body, name is its key in a form.
type binding struct {
	key  string
	in   string
	name string
	// isWhole is whether it is the whole body.
	isWhole bool
	// isRequired is set only for a whole body or a header of a response.
	isRequired bool
	format     partFormat
	// union is set where a string has quotes only if it would read as another member without them.
	union codec
	// A list repeats the name for each item, unless it has a separator.
	isList    bool
	separator string
	// spell replaces the usual way to write the value, and may use the bindings of its entries.
	spell   func(b binding, value json.RawMessage) (parts []formPart, refusal string)
	entries []binding
	// mediaTypes are those that a file part may have.
	mediaTypes []string
}

// A partFormat says how one value is spelled outside JSON.
type partFormat int

const (
	asText partFormat = iota
	asJSON
	asBytes
	asFile
)

// A formPart is one name and its text, which is base64 for bytes and an index for a file.
type formPart struct {
	name   string
	text   string
	format partFormat
}

// A scheme says where a credential travels: in the parameter, after the prefix.
type scheme struct {
	name      string
	in        string
	parameter string
	prefix    string
	challenge string
	isBasic   bool
	// isUnscoped keeps the scopes of an rpc from its authenticator.
	isUnscoped bool
}

// A requirement is met by the credentials of all schemes of any one alternative.
type requirement struct {
	alternatives [][]*scheme
	// isOptional lets a call with no credential through.
	isOptional bool
	scopes     []string
}

func (e *endpoint) bindingOf(key string) binding {
	for i := range e.bindings {
		if e.bindings[i].key == key {
			return e.bindings[i]
		}
	}
	return binding{key: key, in: inBody, name: key}
}

// bodyField returns the field that is the whole body, or nil.
func (e *endpoint) bodyField() *binding {
	for i := range e.bindings {
		if e.bindings[i].isWhole {
			return &e.bindings[i]
		}
	}
	return nil
}

// isMixed reports whether a segment of a path has both text and parameters.
func isMixed(segment string) bool {
	return strings.Contains(segment, "{") && (segment[0] != '{' || strings.Index(segment, "}") < len(segment)-1)
}
