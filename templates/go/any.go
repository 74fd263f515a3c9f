package support

import (
	"encoding/json"
	"reflect"
)

// An anyCodec reads what encoding/json would: nil, bool, float64, string, []any or map[string]any.
// Into a json.RawMessage it reads text, whose numbers keep all their digits.
type anyCodec struct{ refusesNull bool }

var (
	anyType         codec = anyCodec{}
	requiredAnyType codec = anyCodec{refusesNull: true}
)

func (anyCodec) zero() node { return nil }

func (anyCodec) textForm() textForm { return jsonForm(jsonText, nil) }

func (c anyCodec) read(v *visitor, in node, target reflect.Value) {
	if isNullOrMissing(in) {
		if c.refusesNull {
			v.expected(in, "is required")
		}
		return
	}

	value := in
	switch in := in.(type) {
	case json.Number:
		value = readAs[float64](v, floatType, in)
	case []any:
		value = readAs[[]any](v, listOf(anyType), in)
	case map[string]any:
		value = readAs[map[string]any](v, mapOf(anyType), in)
	case unreadable:
		v.mismatch(string(in))
	}
	if target.Kind() == reflect.Interface {
		target.Set(reflect.ValueOf(value))
	} else {
		// Whatever was parsed can be written.
		text, _ := json.Marshal(in)
		target.SetBytes(text)
	}
}

func (c anyCodec) write(v *visitor, value reflect.Value) {
	text, err := json.Marshal(value.Interface())
	if err != nil {
		v.mismatch("is not writable: " + err.Error())
	} else if c.refusesNull && string(text) == "null" {
		v.mismatch("is required")
	}
	v.out = append(v.out, text...)
}

func readAs[T any](v *visitor, c codec, in node) (value T) {
	v.read(c, in, placeOf(&value))
	return value
}
