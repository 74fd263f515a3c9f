package support

import (
	"cmp"
	"encoding/json"
	"reflect"
	"slices"
	"strings"
)

// jsonKinds is a set of the kinds of JSON value other than null.
type jsonKinds uint8

const (
	booleanJSON jsonKinds = 1 << iota
	numberJSON
	stringJSON
	arrayJSON
	objectJSON
)

func jsonKindOf(in node) jsonKinds {
	switch in.(type) {
	case bool:
		return booleanJSON
	case json.Number:
		return numberJSON
	case string:
		return stringJSON
	case rawArray, []node:
		return arrayJSON
	case rawObject, jsonObject:
		return objectJSON
	}
	return 0
}

// An untaggedUnion is the codec of a struct that has a field for each member.
type untaggedUnion struct {
	members []untaggedMember
	// isExclusive rejects a value that fits several members, wherever rules run.
	isExclusive bool
}

type untaggedMember struct {
	name  string
	kinds jsonKinds
	codec codec
	// keys are those of a struct. If it is nil, the member takes any.
	keys     []string
	required []string
	// constants has the keys that can have only one value, which is a string or a float64.
	constants map[string]any
}

const fitsNone = "fits none of "

func (*untaggedUnion) zero() node { return nil }

func (u *untaggedUnion) textForm() textForm {
	form := jsonForm(unionText, nil)
	var kinds jsonKinds
	var items []codec
	for _, m := range u.members {
		kinds |= m.kinds
		if inner := m.codec.textForm(); inner.kind == listText {
			items = append(items, inner.item)
		}
	}
	if len(items) == 1 {
		form.item = items[0]
	}
	if kinds&stringJSON != 0 {
		form.parse = kinds.parseBareText
	}
	return form
}

// parseBareText reads JSON of one of these kinds, and any other text as a string.
func (kinds jsonKinds) parseBareText(text string) node {
	if text != "" && strings.ContainsAny(text[:1], `-0123456789"[{tf`) {
		if value := parseJSONText(text); kinds&jsonKindOf(value) != 0 {
			return value
		}
	}
	return text
}

func (u *untaggedUnion) write(v *visitor, value reflect.Value) {
	if index, ok := soleMember(v, value, len(u.members)); ok {
		v.write(u.members[index].codec, value.Field(index))
	}
}

func (u *untaggedUnion) read(v *visitor, in node, target reflect.Value) {
	// No mistake could be recorded now, so any member would seem to fit.
	if v.isFull() {
		return
	}
	candidates := u.candidatesFor(in)
	if len(candidates) == 0 {
		v.expected(in, mustBeOneOf(u.names()))
		return
	}
	best := unionReading{u, v, in, target.Type(), candidates}.best()
	target.Field(best.member).Set(best.value)
	best.keep(v)
	if best.rival != "" {
		v.refuseValue("must fit only one of " + u.members[best.member].name + " and " + best.rival)
	}

	// Only the innermost union says so, which leaves room for the mistakes themselves.
	saysSo := func(m mistake) bool { return strings.HasPrefix(m.detail, fitsNone) }
	if len(best.mistakes) > 0 && !slices.ContainsFunc(best.mistakes, saysSo) {
		v.record(codeType, fitsNone+strings.Join(u.names(), ", ")+"; the closest is "+u.members[best.member].name)
	}
}

func (u *untaggedUnion) names() []string {
	names := make([]string, len(u.members))
	for i, m := range u.members {
		names[i] = m.name
	}
	return names
}

// candidatesFor returns the members that may fit, the likeliest first: by what they require, then by
// how many of the keys they keep, then in their order. If none can, it is the closest one.
func (u *untaggedUnion) candidatesFor(in node) (candidates []int) {
	kind := jsonKindOf(in)
	for i, m := range u.members {
		if m.kinds&kind != 0 {
			candidates = append(candidates, i)
		}
	}
	if len(candidates) < 2 || kind != objectJSON {
		return candidates
	}

	given, _ := membersOf(in)
	misses, kept := make([]int, len(u.members)), make([]int, len(u.members))
	for _, i := range candidates {
		misses[i], kept[i] = u.members[i].misses(given), u.members[i].kept(given)
	}
	slices.SortStableFunc(candidates, func(a, b int) int {
		return cmp.Or(misses[a]-misses[b], len(u.members[b].required)-len(u.members[a].required), kept[b]-kept[a])
	})
	if end := slices.IndexFunc(candidates, func(i int) bool { return misses[i] > 0 }); end >= 0 {
		return candidates[:max(end, 1)]
	}
	return candidates
}

// misses is how much speaks against a member. A wrong constant says more than a missing key.
func (m untaggedMember) misses(given jsonObject) int {
	misses := len(m.required) - countKeysIn(given, m.required)
	for key, constant := range m.constants {
		value := given[key]
		if number, ok := toFloat(value); ok {
			value = number
		}
		if value != nil && value != constant {
			misses += 2 * (len(m.required) + 1)
		}
	}
	return misses
}

func (m untaggedMember) kept(given jsonObject) int {
	if m.keys == nil {
		return len(given)
	}
	return countKeysIn(given, m.keys)
}

func countKeysIn(given jsonObject, keys []string) (count int) {
	for _, key := range keys {
		if _, ok := given[key]; ok {
			count++
		}
	}
	return count
}
