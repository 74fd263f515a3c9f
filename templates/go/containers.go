package support

import (
	"reflect"
	"slices"
	"strconv"
	"strings"
)

type listCodec struct{ item codec }

func listOf(item codec) codec { return listCodec{item} }

func (listCodec) zero() node { return []node(nil) }

func (c listCodec) textForm() textForm { return jsonForm(listText, c.item) }

func (c listCodec) read(v *visitor, in node, target reflect.Value) {
	items, ok := itemsOf(in)
	// Other Go servers write an empty list as null.
	if !ok && !(in == nil && v.lenient) {
		v.expected(in, "must be an array")
		return
	}
	if !v.canDescend() {
		return
	}
	// Only the first items get room at once, so that a long list of mistakes claims no memory.
	for i := 0; i < items.length && !v.isFull(); i++ {
		if i == 0 && !v.makeRoom(target, min(items.length, maxIssues)) {
			return
		}
		if i == maxIssues && !v.makeRoom(target, items.length) {
			return
		}
		v.pushIndex(i)
		v.read(c.item, items.take(), target.Index(i))
		v.pop()
	}
	if items.length == 0 {
		target.Set(reflect.MakeSlice(target.Type(), 0, 0))
	}
}

// makeRoom lengthens a list, and reports whether the budget allows that.
func (v *visitor) makeRoom(list reflect.Value, length int) bool {
	added := length - list.Len()
	if !v.budget.spend(added, list.Type().Elem().Size()) {
		return false
	}
	list.Grow(added)
	list.SetLen(length)
	return true
}

func (c listCodec) write(v *visitor, value reflect.Value) {
	v.writeList(value.Len(), func(i int) { v.write(c.item, value.Index(i)) })
}

func (v *visitor) writeList(length int, writeItem func(index int)) {
	if !v.canDescend() {
		return
	}
	v.writeText("[")
	for i := range length {
		if i > 0 {
			v.writeText(",")
		}
		v.pushIndex(i)
		writeItem(i)
		v.pop()
	}
	v.writeText("]")
}

type boundedCodec struct {
	codec
	most   int64
	detail string
}

// atMost is for a list or a map whose rule limits its size, which is checked before any item is read.
func atMost(most int64, detail string, c codec) codec { return boundedCodec{c, most, detail} }

func (c boundedCodec) read(v *visitor, in node, target reflect.Value) {
	size := 0
	if c.textForm().kind == listText {
		items, _ := itemsOf(in)
		size = items.length
	} else if members, ok := membersOf(in); ok {
		in, size = members, len(members)
	}
	if v.runsRules && size > 0 && int64(size) > c.most {
		v.mismatchAs(codeRule, c.detail)
	} else {
		c.codec.read(v, in, target)
	}
}

const mustBeIntKey = "must have an integer as its key"

// A mapCodec is for keys that are strings or int64s.
type mapCodec struct{ item codec }

func mapOf(item codec) codec { return mapCodec{item} }

func (mapCodec) zero() node { return jsonObject(nil) }

func (c mapCodec) textForm() textForm { return jsonForm(mapText, c.item) }

func (c mapCodec) read(v *visitor, in node, target reflect.Value) {
	members, ok := membersOf(in)
	if !ok && !(in == nil && v.lenient) {
		v.expected(in, "must be an object")
		return
	}
	if !v.canDescend() || !v.budget.spendOnMap(len(members), target.Type()) {
		return
	}
	target.Set(reflect.MakeMapWithSize(target.Type(), len(members)))
	key, item := reflect.New(target.Type().Key()).Elem(), reflect.New(target.Type().Elem()).Elem()
	for _, name := range sortedKeys(members) {
		if v.isFull() {
			break
		}
		v.pushKey(name)
		if setKey(key, name) {
			item.SetZero()
			v.read(c.item, members[name], item)
			target.SetMapIndex(key, item)
		} else {
			v.mismatch(mustBeIntKey)
		}
		v.pop()
	}
}

func (c mapCodec) write(v *visitor, value reflect.Value) {
	if !v.canDescend() {
		return
	}
	keys := value.MapKeys()
	slices.SortFunc(keys, func(a, b reflect.Value) int { return strings.Compare(keyName(a), keyName(b)) })
	item := reflect.New(value.Type().Elem()).Elem()
	v.writeText("{")
	for _, key := range keys {
		name := keyName(key)
		v.pushKey(name)
		if key.CanInt() && !isSafeInt(key.Int()) {
			v.mismatch(mustBeIntKey)
		}
		v.writeKey(name)
		item.Set(value.MapIndex(key))
		v.write(c.item, item)
		v.pop()
	}
	v.writeText("}")
}

// setKey reports whether name is a key that the wire allows.
func setKey(key reflect.Value, name string) bool {
	if !key.CanInt() {
		key.SetString(name)
		return true
	}
	number, _ := strconv.ParseInt(name, 10, 64)
	key.SetInt(number)
	return isSafeInt(number) && keyName(key) == name
}

func keyName(key reflect.Value) string {
	if key.CanInt() {
		return strconv.FormatInt(key.Int(), 10)
	}
	return key.String()
}

func sortedKeys(entries jsonObject) []string {
	keys := make([]string, 0, len(entries))
	for key := range entries {
		keys = append(keys, key)
	}
	slices.Sort(keys)
	return keys
}
