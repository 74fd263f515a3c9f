package support

import (
	"encoding/base64"
	"reflect"
	"strconv"
	"strings"
)

var (
	boolType   codec = boolCodec{}
	stringType codec = stringCodec{}
	bytesType  codec = bytesCodec{}
)

type boolCodec struct{}

func (boolCodec) zero() node { return false }

func (boolCodec) textForm() textForm { return textForm{kind: boolText, parse: parseBoolText} }

func (boolCodec) read(v *visitor, in node, target reflect.Value) {
	value, ok := in.(bool)
	if !ok {
		v.expected(in, "must be true or false")
	}
	target.SetBool(value)
}

func (boolCodec) write(v *visitor, value reflect.Value) {
	v.out = strconv.AppendBool(v.out, value.Bool())
}

type stringCodec struct{}

func (stringCodec) zero() node { return "" }

func (stringCodec) textForm() textForm { return textForm{kind: stringText, parse: keepText} }

func (stringCodec) read(v *visitor, in node, target reflect.Value) {
	value, ok := in.(string)
	if !ok {
		v.expected(in, "must be a string")
	}
	target.SetString(value)
}

func (stringCodec) write(v *visitor, value reflect.Value) {
	v.out = appendString(v.out, value.String())
}

type bytesCodec struct{}

func (bytesCodec) zero() node { return "" }

func (bytesCodec) textForm() textForm { return textForm{kind: bytesText, parse: keepText} }

func (bytesCodec) read(v *visitor, in node, target reflect.Value) {
	switch in := in.(type) {
	case []byte:
		target.SetBytes(in)
		return
	case string:
		// The decoder would skip line ends.
		decoded, err := base64.StdEncoding.DecodeString(in)
		if err == nil && !strings.ContainsAny(in, "\r\n") {
			target.SetBytes(decoded)
			return
		}
	}
	v.expected(in, "must be padded base64")
}

func (bytesCodec) write(v *visitor, value reflect.Value) {
	v.writeText(`"`)
	v.out = base64.StdEncoding.AppendEncode(v.out, value.Bytes())
	v.writeText(`"`)
}
