package support

import "reflect"

// A ruledCodec checks a value that has the right type, wherever rules run.
type ruledCodec struct {
	codec
	check func(v *visitor, value reflect.Value)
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
