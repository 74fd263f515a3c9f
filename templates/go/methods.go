package support

import (
	"fmt"
	"reflect"
	"strings"
)

// In the next three functions, x is a pointer to the value.

func marshal(c codec, x any) ([]byte, error) {
	v := visitor{lenient: true}
	v.write(c, reflect.ValueOf(x))
	return v.written()
}

// unmarshal replaces all of x, or none of it. By the convention of encoding/json, null does nothing.
func unmarshal(c codec, text []byte, x any) error {
	in := parseJSON(text)
	if in == nil {
		return nil
	}
	var v visitor
	value := reflect.New(placeOf(x).Type()).Elem()
	v.read(c, in, value)
	if len(v.mistakes) == 0 {
		placeOf(x).Set(value)
	}
	return v.readError()
}

// validate writes x for nobody, which passes every value in it by its type and its rule.
func validate(c codec, x any, needs ...need) error {
	if err := demand(needs); err != nil {
		return err
	}
	v := visitor{runsRules: true}
	v.write(c, reflect.ValueOf(x))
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
