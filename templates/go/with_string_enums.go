package support

import "reflect"

// A stringEnum is the codec of an enum whose values are strings.
type stringEnum struct {
	stringCodec
	texts       map[string]bool
	expectation string
}

func newStringEnum[T ~string](members []T) *stringEnum {
	texts := make(map[string]bool, len(members))
	quoted := make([]string, len(members))
	for i, member := range members {
		texts[string(member)] = true
		quoted[i] = string(appendString(nil, string(member)))
	}
	return &stringEnum{texts: texts, expectation: mustBeOneOf(quoted)}
}

func (e *stringEnum) has(text string) bool { return e.texts[text] }

// textForm makes a blank text absent, unless that is a member.
func (e *stringEnum) textForm() textForm {
	if e.has("") {
		return e.stringCodec.textForm()
	}
	return textForm{parse: keepText}
}

func (e *stringEnum) read(v *visitor, in node, target reflect.Value) {
	text, isString := in.(string)
	if !isString || !(v.lenient || e.has(text)) {
		v.expected(in, e.expectation)
	}
	target.SetString(text)
}

func (e *stringEnum) write(v *visitor, value reflect.Value) {
	if !v.lenient && !e.has(value.String()) {
		v.mismatch(e.expectation)
	}
	e.stringCodec.write(v, value)
}
