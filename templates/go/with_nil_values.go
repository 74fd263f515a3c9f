package support

import "reflect"

type nullEmptyCodec struct{ codec }

// nullIsEmpty is for bytes, a list or a map, which Go-Spring writes as null if it is nil.
func nullIsEmpty(c codec) codec { return nullEmptyCodec{c} }

func (c nullEmptyCodec) read(v *visitor, in node, target reflect.Value) {
	if in == nil {
		in = c.zero()
	}
	c.codec.read(v, in, target)
}

type zeroTakingCodec struct{ codec }

// takesZero is for an enum that has no member 0, which Go-Spring writes for one that was never set.
func takesZero(c codec) codec { return zeroTakingCodec{c} }

func (c zeroTakingCodec) read(v *visitor, in node, target reflect.Value) {
	if !isZero(in) {
		c.codec.read(v, in, target)
	}
}

func (c zeroTakingCodec) write(v *visitor, value reflect.Value) {
	if value.IsZero() {
		v.writeText("0")
	} else {
		c.codec.write(v, value)
	}
}
