package support

import (
	"errors"
	"fmt"
	"slices"
)

// encodeDeclared returns neither a message nor an error if err holds no declared error.
func encodeDeclared(err error, isEvent bool) (*message, error) {
	var declared declaredError
	if !errors.As(err, &declared) {
		return nil, nil
	}
	if isNil(declared) {
		return nil, fmt.Errorf("the error is a nil %T", declared)
	}
	p := declared.parts()
	status := p.statusCode()
	switch {
	case *p.cause != nil:
		return nil, fmt.Errorf("the error of another service is not passed on: %w", err)
	case !p.allows(status):
		return nil, fmt.Errorf("the status of %s must be from %d to %d, not %d", p.name, p.lowest, p.highest, status)
	}

	layout := p.payload
	if isEvent {
		// An event has no headers, so its JSON holds the whole value.
		layout = &payload{codec: layout.codec, body: jsonBody}
	}
	m, _, err := encodePayload(layout, p.value)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", p.name, err)
	}
	m.status = status
	switch {
	case p.problemType != "":
		m.body = problemWith(p, m.body[1:len(m.body)-1])
	case isEvent && layout.codec != nil:
		m.body = problemWith(p, slices.Concat([]byte(`"body":`), m.body))
	case isEvent:
		m.body = problemWith(p, nil)
	}
	return m, nil
}

// problemWith writes the standard members of a problem, and then the given ones.
func problemWith(p errorParts, members []byte) []byte {
	v := visitor{out: []byte("{")}
	writeString := func(key, text string) {
		if text != "" {
			v.writeKey(key)
			v.out = appendString(v.out, text)
		}
	}
	writeString("type", p.problemType)
	writeString("title", p.title)
	v.writeKey("status")
	v.writeText(fmt.Sprint(p.statusCode()))
	if p.detail != nil {
		writeString("detail", *p.detail)
	}
	if len(members) > 0 {
		v.writeText("," + string(members))
	}
	return append(v.out, '}')
}
