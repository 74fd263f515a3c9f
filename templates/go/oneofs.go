package support

import "reflect"

// A choice is a member of a oneof, and whether its field is set.
type choice[Tag ~string] struct {
	tag   Tag
	isSet bool
}

// choose visits the tag of a oneof, and returns it. An empty tag stands for the one member that is set.
func choose[Tag ~string](v *visitor, key string, target *Tag, choices []choice[Tag]) Tag {
	v.pushKey(key)
	defer v.pop()

	if v.source != nil {
		in := v.source.member(key, stringType)
		name, isString := in.(string)
		*target = Tag(name)
		if !isString || !(v.lenient || isChoice(*target, choices)) {
			v.expected(in, mustBeChoice(choices))
		}
		return *target
	}

	tag := *target
	if tag == "" {
		tag = soleChoice(choices)
	}
	if isChoice(tag, choices) {
		v.writeField(field{key: key, value: reflect.ValueOf(tag), codec: stringType})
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
