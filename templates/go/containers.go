package support

import (
	"slices"
	"strconv"
)

type listCodec[T any] struct {
	item codec[T]
}

func listOf[T any](item codec[T]) codec[[]T] { return listCodec[T]{item} }

func (listCodec[T]) zero() node { return []any{} }

func (listCodec[T]) isUnset(value *[]T) bool { return *value == nil }

func (c listCodec[T]) textForm() textForm { return jsonForm(listText, c.item) }

func (c listCodec[T]) read(v *visitor, in node, target *[]T) {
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
	list := make([]T, 0, min(len(items), maxIssues))
	for i := 0; i < len(items) && !v.isFull(); i++ {
		var item T
		list = append(list, item)
		v.pushIndex(i)
		c.item.read(v, items[i], &list[i])
		v.pop()
	}
	*target = list
}

func (c listCodec[T]) write(v *visitor, value *[]T) {
	if !v.canDescend() {
		return
	}
	v.writeText("[")
	for i := range *value {
		if i > 0 {
			v.writeText(",")
		}
		v.pushIndex(i)
		c.item.write(v, &(*value)[i])
		v.pop()
	}
	v.writeText("]")
}

type mapKey interface {
	string | int64
}

type mapCodec[K mapKey, T any] struct {
	item codec[T]
	// These two also report whether the key is one that the wire allows.
	parseKey  func(string) (K, bool)
	formatKey func(K) (string, bool)
}

func mapOf[T any](item codec[T]) codec[map[string]T] {
	return mapCodec[string, T]{item, sameKey, sameKey}
}

func intMapOf[T any](item codec[T]) codec[map[int64]T] {
	return mapCodec[int64, T]{item, parseIntKey, formatIntKey}
}

func sameKey(name string) (string, bool) { return name, true }

func formatIntKey(key int64) (string, bool) {
	return strconv.FormatInt(key, 10), -maxSafe <= key && key <= maxSafe
}

func parseIntKey(name string) (int64, bool) {
	key, _ := strconv.ParseInt(name, 10, 64)
	plain, isSafe := formatIntKey(key)
	return key, isSafe && plain == name
}

const mustBeIntKey = "must have an integer as its key"

func (mapCodec[K, T]) zero() node { return map[string]any(nil) }

func (mapCodec[K, T]) isUnset(value *map[K]T) bool { return *value == nil }

func (c mapCodec[K, T]) textForm() textForm { return jsonForm(mapText, c.item) }

func (c mapCodec[K, T]) read(v *visitor, in node, target *map[K]T) {
	members, ok := in.(map[string]any)
	if !ok && !(in == nil && v.lenient) {
		v.expected(in, "must be an object")
		return
	}
	if !v.canDescend() {
		return
	}
	*target = map[K]T{}
	for _, name := range sortedKeys(members) {
		if v.isFull() {
			break
		}
		v.pushKey(name)
		if key, ok := c.parseKey(name); ok {
			(*target)[key] = readAs(v, members[name], c.item)
		} else {
			v.mismatch(mustBeIntKey)
		}
		v.pop()
	}
}

func (c mapCodec[K, T]) write(v *visitor, value *map[K]T) {
	if !v.canDescend() {
		return
	}
	v.writeText("{")
	var item T
	for _, key := range sortedKeys(*value) {
		name, ok := c.formatKey(key)
		v.pushKey(name)
		if !ok {
			v.mismatch(mustBeIntKey)
		}
		v.writeKey(name)
		item = (*value)[key]
		c.item.write(v, &item)
		v.pop()
	}
	v.writeText("}")
}

func sortedKeys[K mapKey, T any](entries map[K]T) []K {
	keys := make([]K, 0, len(entries))
	for key := range entries {
		keys = append(keys, key)
	}
	slices.Sort(keys)
	return keys
}
