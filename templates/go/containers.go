package support

import (
	"reflect"
	"slices"
	"strconv"
	"strings"
)

type listCodec struct{ item codec }

func listOf(item codec) codec { return listCodec{item} }

func (listCodec) zero() node { return []any(nil) }

func (c listCodec) textForm() textForm { return jsonForm(listText, c.item) }

func (c listCodec) read(v *visitor, in node, target reflect.Value) {
	items, ok := in.([]any)
	// Other Go servers write an empty list as null.
	if !ok && !(in == nil && v.lenient) {
		v.expected(in, "must be an array")
		return
	}
	if !v.canDescend() {
		return
	}
	// It grows with what is read, so that a long list of mistakes claims no memory.
	target.Set(reflect.MakeSlice(target.Type(), 0, min(len(items), maxIssues)))
	for i := 0; i < len(items) && !v.isFull(); i++ {
		target.Grow(1)
		target.SetLen(i + 1)
		v.pushIndex(i)
		v.read(c.item, items[i], target.Index(i))
		v.pop()
	}
}

func (c listCodec) write(v *visitor, value reflect.Value) {
	if !v.canDescend() {
		return
	}
	v.writeText("[")
	for i := range value.Len() {
		if i > 0 {
			v.writeText(",")
		}
		v.pushIndex(i)
		v.write(c.item, value.Index(i))
		v.pop()
	}
	v.writeText("]")
}

const mustBeIntKey = "must have an integer as its key"

// A mapCodec is for keys that are strings or int64s.
type mapCodec struct{ item codec }

func mapOf(item codec) codec { return mapCodec{item} }

func (mapCodec) zero() node { return map[string]any(nil) }

func (c mapCodec) textForm() textForm { return jsonForm(mapText, c.item) }

func (c mapCodec) read(v *visitor, in node, target reflect.Value) {
	members, ok := in.(map[string]any)
	if !ok && !(in == nil && v.lenient) {
		v.expected(in, "must be an object")
		return
	}
	if !v.canDescend() {
		return
	}
	target.Set(reflect.MakeMap(target.Type()))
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

func sortedKeys[T any](entries map[string]T) []string {
	keys := make([]string, 0, len(entries))
	for key := range entries {
		keys = append(keys, key)
	}
	slices.Sort(keys)
	return keys
}
