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

// Each of the next functions visits one field. It returns the field's value, and whether to check
// its rule now, which is never so for a value of the wrong type.

func required[T any](v *visitor, key string, field *T, c codec[T]) (T, bool) {
	return visitField(v, key, field, c, absenceRefused, nil)
}

func optional[T any](v *visitor, key string, field *T, c codec[T]) (T, bool) {
	return visitField(v, key, field, c, absenceOmitted, nil)
}

func orNull[T any](v *visitor, key string, field *T, c codec[T]) (T, bool) {
	return visitField(v, key, field, c, absenceAsNull, nil)
}

func orZero[T any](v *visitor, key string, field *T, c codec[T]) (T, bool) {
	return visitField(v, key, field, c, absenceAsZero, nil)
}

func orDefault[T any](v *visitor, key string, field *T, c codec[T], fallback T) (T, bool) {
	return visitField(v, key, field, c, absenceAsDefault, &fallback)
}

func requiredOrDefault[T any](v *visitor, key string, field *T, c codec[T], fallback T) (T, bool) {
	return visitField(v, key, field, c, absenceButNotNullAsDefault, &fallback)
}

func visitField[T any](v *visitor, key string, field *T, c codec[T], p presence, fallback *T) (T, bool) {
	before := v.mismatches
	v.pushKey(key)
	if v.source != nil {
		readField(v, v.source.member(key, c), field, c, p, fallback)
	} else {
		field = filled(field, c, p, fallback)
		writeField(v, key, field, c, p)
	}
	v.pop()
	return *field, v.runsRules && v.mismatches == before && !v.isFull()
}

func readField[T any](v *visitor, in node, field *T, c codec[T], p presence, fallback *T) {
	refusesNull := p == absenceButNotNullAsDefault && in == nil
	switch {
	case !isNullOrMissing(in) || p == absenceRefused || refusesNull:
		c.read(v, in, field)
	case p == absenceAsZero:
		c.read(v, c.zero(), field)
	case fallback != nil:
		*field = *fallback
	}
}

// filled returns field, or in place of a nil that cannot be left out, what a reader would fill in.
func filled[T any](field *T, c codec[T], p presence, fallback *T) *T {
	if (p != absenceAsZero && fallback == nil) || !c.isUnset(field) {
		return field
	}
	value := new(T)
	readField(&visitor{}, missing{}, value, c, p, fallback)
	return value
}

func writeField[T any](v *visitor, key string, field *T, c codec[T], p presence) {
	if p == absenceOmitted && c.isUnset(field) {
		return
	}
	start := len(v.out)
	v.writeKey(key)
	valueStart, before := len(v.out), v.mismatches
	if p == absenceAsNull && c.isUnset(field) {
		v.writeText("null")
	} else {
		c.write(v, field)
	}

	if v.divert != nil && len(v.path) == 1 && v.mismatches == before {
		isImplied := p == absenceAsZero && reflect.ValueOf(field).Elem().IsZero()
		if v.divert(writtenField{key, c.textForm(), v.out[valueStart:], isImplied}) {
			v.out = v.out[:start]
		}
	}
}

// A choice is a member of a oneof, and whether its field is set.
type choice[Tag ~string] struct {
	tag   Tag
	isSet bool
}

// choose visits the tag of a oneof, and returns it. An empty tag stands for the one member that is set.
func choose[Tag ~string](v *visitor, key string, field *Tag, choices []choice[Tag]) Tag {
	v.pushKey(key)
	defer v.pop()

	if v.source != nil {
		in := v.source.member(key, stringOf[Tag]())
		name, isString := in.(string)
		*field = Tag(name)
		if !isString || !(v.lenient || isChoice(*field, choices)) {
			v.expected(in, mustBeChoice(choices))
		}
		return *field
	}

	tag := *field
	if tag == "" {
		tag = soleChoice(choices)
	}
	if isChoice(tag, choices) {
		writeField(v, key, &tag, stringOf[Tag](), absenceRefused)
	} else {
		v.mismatch(mustBeChoice(choices))
	}
	return tag
}

func soleChoice[Tag ~string](choices []choice[Tag]) (tag Tag) {
	for _, c := range choices {
		if c.isSet && tag != "" {
			return ""
		}
		if c.isSet {
			tag = c.tag
		}
	}
	return tag
}

func isChoice[Tag ~string](tag Tag, choices []choice[Tag]) bool {
	for _, c := range choices {
		if c.tag == tag {
			return true
		}
	}
	return false
}

func mustBeChoice[Tag ~string](choices []choice[Tag]) string {
	tags := make([]string, len(choices))
	for i, c := range choices {
		tags[i] = string(c.tag)
	}
	return mustBeOneOf(tags)
}
