package support

import "fmt"

// An errorKind is what the IDL says of a declared error.
type errorKind struct {
	name string
	// Its status is from lowest to highest.
	lowest, highest int
	// problemType is empty for an error that is no problem document.
	problemType string
	title       string
	payload     *payload
}

func (k *errorKind) allows(status int) bool { return k.lowest <= status && status <= k.highest }

// errorParts points to the fields of a declared error. Those that it lacks are nil.
type errorParts struct {
	*errorKind
	status *int
	detail *string
	value  any
	// cause holds the *APIError of an error that a client has returned.
	cause *error
}

type declaredError interface {
	error
	parts() errorParts
}

func (p errorParts) statusCode() int {
	if p.status == nil {
		return p.lowest
	}
	return *p.status
}

func describeError(e declaredError) string {
	p := e.parts()
	text := fmt.Sprintf("%d %s", p.statusCode(), p.name)
	if p.detail != nil && *p.detail != "" {
		return text + ": " + *p.detail
	}
	return text
}
