package support

import (
	"reflect"
	"slices"
)

// decodeDeclared returns the rpc's error that the message holds, or else the rejection itself.
func decodeDeclared(e *endpoint, m *message, refusal *APIError) error {
	var members jsonObject
	if m.isEvent {
		members, _ = membersOf(parseJSON(m.body))
	}
	declared := chooseError(e, m, refusal, members)
	if declared == nil {
		return refusal
	}

	p := declared.parts()
	var err error
	switch {
	case !m.isEvent:
		err = decodePayload(variant{p.payload, p.value}, m.header, parsePayloadBody(p.payload, m.header, m.body))
	case p.problemType != "":
		err = decodeNode(members, p.payload.codec, p.value)
	case p.payload.codec != nil:
		err = decodeNode(members["body"], p.payload.codec, p.value)
	}
	if err != nil {
		return refusal
	}
	*p.cause = refusal
	if p.status != nil {
		*p.status = refusal.Status
	}
	if p.detail != nil {
		*p.detail = refusal.Problem.Detail
	}
	return declared
}

// chooseError returns an empty error: a problem of the right type, or else the plain error with
// the most exact status.
func chooseError(e *endpoint, m *message, refusal *APIError, members jsonObject) declaredError {
	var chosen declaredError
	width := 0
	for _, sample := range e.errors {
		candidate := reflect.New(reflect.TypeOf(sample).Elem()).Interface().(declaredError)
		kind := candidate.parts().errorKind
		switch {
		case !kind.allows(refusal.Status):
		case kind.problemType != "":
			if kind.problemType == refusal.Problem.Type {
				return candidate
			}
		case mayHold(m, members, kind.payload) && (chosen == nil || kind.highest-kind.lowest < width):
			chosen, width = candidate, kind.highest-kind.lowest
		}
	}
	return chosen
}

// mayHold keeps a server's own problem document from being read as a plain error's body.
func mayHold(m *message, members jsonObject, p *payload) bool {
	if m.isEvent {
		_, hasBody := members["body"]
		return hasBody || p.codec == nil
	}
	isProblem := mediaTypeOf(m.header.Get("Content-Type")) == problemMediaType
	return p.body == noBody || !isProblem || slices.Contains(p.mediaTypes, problemMediaType)
}
