package support

import "reflect"

// Ptr returns a pointer to value, for a field that may be absent.
func Ptr[T any](value T) *T { return &value }

// presence says what becomes of a field that is absent or null.
type presence int

const (
	absenceRefused presence = iota
	absenceOmitted
	absenceAsNull
	absenceAsZero
	absenceAsDefault
	absenceButNotNullAsDefault
)

// emptyValue is the default [] or {}.
type emptyValue struct{}

type field struct {
	key      string
	value    reflect.Value
	codec    codec
	presence presence
	// fallback is the default, if there is one.
	fallback any
}

// Each of the next methods visits the field that pointer points to. It reports whether to check the
// field's rule now, which is never so for a value of the wrong type.

func (v *visitor) required(key string, pointer any, c codec) bool {
	return v.visit(field{key, placeOf(pointer), c, absenceRefused, nil})
}

func (v *visitor) optional(key string, pointer any, c codec) bool {
	return v.visit(field{key, placeOf(pointer), c, absenceOmitted, nil})
}

func (v *visitor) orNull(key string, pointer any, c codec) bool {
	return v.visit(field{key, placeOf(pointer), c, absenceAsNull, nil})
}

func (v *visitor) orZero(key string, pointer any, c codec) bool {
	return v.visit(field{key, placeOf(pointer), c, absenceAsZero, nil})
}

func (v *visitor) orDefault(key string, pointer any, c codec, fallback any) bool {
	return v.visit(field{key, placeOf(pointer), c, absenceAsDefault, fallback})
}

func (v *visitor) requiredOrDefault(key string, pointer any, c codec, fallback any) bool {
	return v.visit(field{key, placeOf(pointer), c, absenceButNotNullAsDefault, fallback})
}

func (v *visitor) visit(f field) bool {
	before := v.mismatches
	v.pushKey(f.key)
	if v.source != nil {
		v.readField(f, v.source.member(f.key, f.codec))
	} else {
		v.writeField(v.filled(f))
	}
	v.pop()
	return v.checksSince(before)
}

func (v *visitor) readField(f field, in node) {
	refusesNull := f.presence == absenceButNotNullAsDefault && in == nil
	switch {
	case in == nil && v.refusesNull:
		v.expected(in, "")
	case !isNullOrMissing(in) || f.presence == absenceRefused || refusesNull:
		v.read(f.codec, in, f.value)
	case f.presence == absenceAsZero || f.fallback == emptyValue{}:
		v.read(f.codec, f.codec.zero(), f.value)
	case f.fallback != nil:
		target := v.allocated(f.value)
		target.Set(reflect.ValueOf(f.fallback).Convert(target.Type()))
	}
}

// isBlank reports whether the field is a nil pointer or any, or is "" where that is no value of its type.
func (f field) isBlank() bool {
	if f.value.Kind() == reflect.String {
		return f.fallback != nil && f.value.Len() == 0 && f.codec.textForm().kind != stringText
	}
	kind := f.value.Kind()
	return (kind == reflect.Pointer || kind == reflect.Interface) && f.value.IsNil()
}

// filled replaces a blank field that cannot be left out with what a reader would fill in.
func (v *visitor) filled(f field) field {
	isFilled := f.presence == absenceAsZero || f.fallback != nil
	if !isFilled || !f.isBlank() {
		return f
	}
	// Where rules run, the struct is a copy already.
	if !v.runsRules {
		f.value = reflect.New(f.value.Type()).Elem()
	}
	new(visitor).readField(f, missing{})
	return f
}

func (v *visitor) writeField(f field) {
	if f.presence == absenceOmitted && isUnset(f.codec, f.value) {
		return
	}
	if v.isSupplied != nil && len(v.path) == 1 && f.presence == absenceRefused && f.value.IsZero() && v.isSupplied(f.key) {
		return
	}
	start := len(v.out)
	v.writeKey(f.key)
	valueStart, before := len(v.out), v.mismatches
	if f.presence == absenceAsNull && isUnset(f.codec, f.value) {
		v.writeText("null")
	} else {
		v.write(f.codec, f.value)
	}

	if v.divert != nil && len(v.path) == 1 && v.mismatches == before {
		isImplied := f.presence == absenceAsZero && f.value.IsZero()
		if v.divert(writtenField{f.key, v.out[valueStart:], isImplied}) {
			v.out = v.out[:start]
		}
	}
}
