package support

import "slices"

// A payload says how the value of a response or an error is split over headers and a body.
type payload struct {
	// status is that of a response.
	status int
	// codec is nil if there is no value.
	codec   codec
	headers []binding
	body    bodyFormat
	// bodyField is set if one field is the whole body.
	bodyField  *binding
	mediaTypes []string
}

func (p *payload) headerOf(key string) (binding, bool) {
	at := slices.IndexFunc(p.headers, func(b binding) bool { return b.key == key })
	if at < 0 {
		return binding{}, false
	}
	return p.headers[at], true
}

// A variant is one of an rpc's responses, and a pointer to its value.
type variant struct {
	*payload
	pointer any
}

// A variedResponse is the result of an rpc that has several statuses.
type variedResponse interface {
	variants() (status *int, all []variant)
}

func variantFor(status int, all []variant) (variant, bool) {
	at := slices.IndexFunc(all, func(v variant) bool { return v.status == status })
	if at < 0 {
		return variant{}, false
	}
	return all[at], true
}
