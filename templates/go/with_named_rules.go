package support

import "reflect"

// withRule is for a named type, whose rule runs wherever the type is used.
func withRule[T any](c codec, check func(v *visitor, x T)) codec {
	return ruledCodec{c, func(v *visitor, value reflect.Value) { check(v, *value.Addr().Interface().(*T)) }}
}
