package support

import "reflect"

// A codec reads and writes the values of one type of the IDL, in whichever Go type holds them. It
// gets them addressable, and never as pointers. With type parameters in place of reflection, a
// package takes many times as long to compile.
type codec interface {
	read(v *visitor, in node, target reflect.Value)
	write(v *visitor, value reflect.Value)
	// zero is what an absent field reads as under implicit presence.
	zero() node
	textForm() textForm
}

// placeOf returns what a pointer points to.
func placeOf(pointer any) reflect.Value { return reflect.ValueOf(pointer).Elem() }

// allocated returns target, or for a pointer, a new value that it then points to.
func (v *visitor) allocated(target reflect.Value) reflect.Value {
	if target.Kind() != reflect.Pointer {
		return target
	}
	v.budget.spend(1, target.Type().Elem().Size())
	target.Set(reflect.New(target.Type().Elem()))
	return target.Elem()
}

// isUnset reports whether value is how Go says that there is none.
func isUnset(c codec, value reflect.Value) bool {
	switch value.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Map, reflect.Interface:
		return value.IsNil()
	}
	_, isZeroAbsent := c.(zeroAbsentCodec)
	return isZeroAbsent && value.IsZero()
}

func (v *visitor) read(c codec, in node, target reflect.Value) {
	if _, isNullable := c.(nullableCodec); !isNullable || !isNullOrMissing(in) {
		c.read(v, in, v.allocated(target))
	}
}

func (v *visitor) write(c codec, value reflect.Value) {
	switch _, isNullable := c.(nullableCodec); {
	case isNullable && isUnset(c, value):
		v.writeText("null")
	case value.Kind() == reflect.Pointer && value.IsNil():
		v.mismatch("is required")
	default:
		c.write(v, reflect.Indirect(value))
	}
}

type nullableCodec struct{ codec }

// nullable is for an item or a response that may be null.
func nullable(c codec) codec { return nullableCodec{c} }

type objectCodec struct{ kind textKind }

var (
	structType codec = objectCodec{structText}
	oneofType  codec = objectCodec{jsonText}
)

func (objectCodec) zero() node { return jsonObject(nil) }

func (c objectCodec) textForm() textForm { return jsonForm(c.kind, nil) }

func (objectCodec) read(v *visitor, in node, target reflect.Value) {
	v.readObject(in, target.Addr().Interface().(object))
}

func (objectCodec) write(v *visitor, value reflect.Value) {
	if v.runsRules {
		// Rules see the defaults of nil fields, which must not be filled into the caller's value.
		original := value
		value = reflect.New(value.Type()).Elem()
		value.Set(original)
	}
	v.writeObject(value.Addr().Interface().(object))
}

// isNil reports whether value is a nil pointer.
func isNil(value any) bool {
	pointer := reflect.ValueOf(value)
	return pointer.Kind() == reflect.Pointer && pointer.IsNil()
}
