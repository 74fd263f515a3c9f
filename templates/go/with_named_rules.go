package support

import "reflect"

type ruledCodec struct {
	codec
	check func(v *visitor, value reflect.Value)
}

// withRule is for a named type, whose rule runs wherever the type is used.
func withRule[T any](c codec, check func(v *visitor, x T)) codec {
	return ruledCodec{c, func(v *visitor, value reflect.Value) { check(v, *value.Addr().Interface().(*T)) }}
}

func (c ruledCodec) read(v *visitor, in node, target reflect.Value) {
	before := v.mismatches
	c.codec.read(v, in, target)
	if v.checksSince(before) {
		c.check(v, target)
	}
}

func (c ruledCodec) write(v *visitor, value reflect.Value) {
	before := v.mismatches
	c.codec.write(v, value)
	if v.checksSince(before) {
		c.check(v, value)
	}
}
