package support

import (
	"fmt"
	"strings"
)

func marshal(x object) ([]byte, error) {
	v := visitor{lenient: true}
	v.writeObject(x)
	return v.written()
}

// unmarshal replaces all of x, or none of it. By the convention of encoding/json, null does nothing.
func unmarshal[T any, P objectPointer[T]](text []byte, x P) error {
	in := parseJSON(text)
	if in == nil {
		return nil
	}
	var v visitor
	var value T
	v.readObject(in, P(&value))
	if len(v.mistakes) == 0 {
		*x = value
	}
	return v.readError()
}

// validate writes x for nobody, which passes every value in it by its type and its rule.
func validate[T any, P objectPointer[T]](x P, needs ...need) error {
	if err := demand(needs); err != nil {
		return err
	}
	v := visitor{runsRules: true}
	if x == nil {
		v.mismatch("is required")
	} else {
		v.writeObject(x)
	}
	if len(v.mistakes) > 0 {
		return &ValidationError{toIssues(v.mistakes)}
	}
	return nil
}

// A need is a custom validator that some rule calls.
type need struct {
	name  string
	isSet bool
}

// demand fails unless every need is met, so that no rule ever passes for lack of a validator.
func demand(needs []need) error {
	var unset []string
	for _, n := range needs {
		if !n.isSet {
			unset = append(unset, n.name)
		}
	}
	if len(unset) > 0 {
		return fmt.Errorf("the IDL's rules need custom validators: set %s", strings.Join(unset, ", "))
	}
	return nil
}
