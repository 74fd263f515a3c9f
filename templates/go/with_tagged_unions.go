package support

import (
	"cmp"
	"reflect"
	"slices"
)

// A taggedUnion is the codec of a struct that has a pointer for each member, and then the tag.
type taggedUnion struct {
	key     string
	members []taggedMember
}

type taggedMember struct {
	tags []string
	// tagField names the member's own field for the tag, if it has one.
	tagField string
}

func (*taggedUnion) zero() node { return nil }

func (*taggedUnion) textForm() textForm { return jsonForm(jsonText, nil) }

func (u *taggedUnion) read(v *visitor, in node, target reflect.Value) {
	members, ok := membersOf(in)
	if !ok {
		v.expected(in, "must be an object")
		return
	}
	given := members.member(u.key, stringType)
	tag, isString := given.(string)
	target.Field(len(u.members)).SetString(tag)
	index := slices.IndexFunc(u.members, func(m taggedMember) bool { return slices.Contains(m.tags, tag) })
	switch {
	case isString && index >= 0:
		defer u.enter(v)()
		v.read(structType, members, target.Field(index))
	case !isString || !v.lenient:
		var tags []string
		for _, m := range u.members {
			tags = append(tags, m.tags...)
		}
		v.pushKey(u.key)
		v.expected(given, mustBeOneOf(tags))
		v.pop()
	}
}

func (u *taggedUnion) write(v *visitor, value reflect.Value) {
	index, ok := soleMember(v, value, len(u.members))
	if !ok || !v.canDescend() {
		return
	}
	m := u.members[index]
	// The tag and the defaults must not be filled into the caller's value.
	member := reflect.New(value.Field(index).Type().Elem())
	member.Elem().Set(value.Field(index).Elem())
	var own reflect.Value
	var ownTag string
	if m.tagField != "" {
		own = ownTagOf(member.Elem().FieldByName(m.tagField))
		ownTag = own.String()
	}
	tag := cmp.Or(value.Field(len(u.members)).String(), ownTag, m.tags[0])
	if !slices.Contains(m.tags, tag) {
		v.pushKey(u.key)
		v.mismatch(mustBeOneOf(m.tags))
		v.pop()
		return
	}

	defer u.enter(v)()
	v.writeText("{")
	if own.IsValid() {
		own.SetString(tag)
	} else {
		v.writeKey(u.key)
		v.out = appendString(v.out, tag)
	}
	member.Interface().(object).visit(v)
	v.writeText("}")
}

// enter keeps the tag out of the member's extra properties.
func (u *taggedUnion) enter(v *visitor) (leave func()) {
	outer := v.tag
	v.tag = tagPlace{u.key, len(v.path) + 1}
	return func() { v.tag = outer }
}

// ownTagOf returns the string in a field that may be optional or nullable, and shares no memory.
func ownTagOf(field reflect.Value) reflect.Value {
	if holder, ok := field.Addr().Interface().(interface{ fill() any }); ok {
		return placeOf(holder.fill())
	}
	if field.Kind() != reflect.Pointer {
		return field
	}
	copied := reflect.New(field.Type().Elem())
	if !field.IsNil() {
		copied.Elem().Set(field.Elem())
	}
	field.Set(copied)
	return copied.Elem()
}
