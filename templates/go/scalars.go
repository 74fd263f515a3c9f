package support

import (
	"encoding/base64"
	"encoding/json"
	"strings"
)

// alwaysSet is part of the codecs whose Go types have no way to say that there is no value.
type alwaysSet[T any] struct{}

func (alwaysSet[T]) isUnset(*T) bool { return false }

type boolCodec[T ~bool] struct{ alwaysSet[T] }

func boolOf[T ~bool]() codec[T] { return boolCodec[T]{} }

func (boolCodec[T]) zero() node { return false }

func (boolCodec[T]) textForm() textForm { return textForm{parse: parseBoolText} }

func (boolCodec[T]) read(v *visitor, in node, target *T) {
	value, ok := in.(bool)
	if !ok {
		v.expected(in, "must be true or false")
	}
	*target = T(value)
}

func (boolCodec[T]) write(v *visitor, value *T) {
	if *value {
		v.writeText("true")
	} else {
		v.writeText("false")
	}
}

type stringCodec[T ~string] struct{ alwaysSet[T] }

func stringOf[T ~string]() codec[T] { return stringCodec[T]{} }

func (stringCodec[T]) zero() node { return "" }

func (stringCodec[T]) textForm() textForm { return textForm{parse: keepText} }

func (stringCodec[T]) read(v *visitor, in node, target *T) {
	value, ok := in.(string)
	if !ok {
		v.expected(in, "must be a string")
	}
	*target = T(value)
}

func (stringCodec[T]) write(v *visitor, value *T) { v.out = appendString(v.out, string(*value)) }

type bytesCodec[T ~[]byte] struct{}

func bytesOf[T ~[]byte]() codec[T] { return bytesCodec[T]{} }

func (bytesCodec[T]) zero() node { return "" }

func (bytesCodec[T]) isUnset(value *T) bool { return *value == nil }

func (bytesCodec[T]) textForm() textForm { return textForm{kind: bytesText, parse: keepText} }

func (bytesCodec[T]) read(v *visitor, in node, target *T) {
	switch in := in.(type) {
	case []byte:
		*target = in
		return
	case string:
		// The decoder would skip line ends.
		decoded, err := base64.StdEncoding.DecodeString(in)
		if err == nil && !strings.ContainsAny(in, "\r\n") {
			*target = decoded
			return
		}
	}
	v.expected(in, "must be padded base64")
}

func (bytesCodec[T]) write(v *visitor, value *T) {
	v.writeText(`"`)
	v.out = base64.StdEncoding.AppendEncode(v.out, *value)
	v.writeText(`"`)
}

// anyCodec reads what encoding/json would: nil, bool, float64, string, []any or map[string]any.
type anyCodec struct{}

func anyValue() codec[any] { return anyCodec{} }

func (anyCodec) zero() node { return nil }

func (anyCodec) isUnset(value *any) bool { return *value == nil }

func (anyCodec) textForm() textForm { return jsonForm(jsonText, nil) }

func (c anyCodec) read(v *visitor, in node, target *any) {
	switch in := in.(type) {
	case json.Number:
		*target = readAs(v, in, floatOf[float64]())
	case []any:
		*target = readAs(v, in, listOf[any](c))
	case map[string]any:
		*target = readAs(v, in, mapOf[any](c))
	case unreadable:
		v.mismatch(string(in))
	case missing:
	default:
		*target = in
	}
}

func (anyCodec) write(v *visitor, value *any) {
	text, err := json.Marshal(*value)
	if err != nil {
		v.mismatch("is not writable: " + err.Error())
	}
	v.out = append(v.out, text...)
}

// rawCodec holds a value of type any as JSON text, whose numbers keep all their digits.
type rawCodec struct{ anyCodec }

func rawValue() codec[json.RawMessage] { return rawCodec{} }

func (rawCodec) isUnset(value *json.RawMessage) bool { return len(*value) == 0 }

func (c rawCodec) read(v *visitor, in node, target *json.RawMessage) {
	c.anyCodec.read(v, in, new(any))
	if !isNullOrMissing(in) {
		// Whatever was parsed can be written.
		*target, _ = json.Marshal(in)
	}
}

func (c rawCodec) write(v *visitor, value *json.RawMessage) {
	var held any
	if len(*value) > 0 {
		held = *value
	}
	c.anyCodec.write(v, &held)
}

func readAs[T any](v *visitor, in node, c codec[T]) (value T) {
	c.read(v, in, &value)
	return value
}
