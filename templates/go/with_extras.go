package support

import (
	"reflect"
	"slices"
)

// visitExtras visits a map whose entries stand beside the declared fields of the object at hand. An
// entry never has the key of such a field, or of a union's tag.
func visitExtras(v *visitor, pointer any, c codec, declared ...string) {
	isFree := func(key string) bool {
		return !slices.Contains(declared, key) && v.tag != tagPlace{key, len(v.path) + 1}
	}
	if v.source != nil {
		readExtras(v, placeOf(pointer), c, isFree)
	} else {
		writeExtras(v, placeOf(pointer), c, isFree)
	}
}

func readExtras(v *visitor, target reflect.Value, c codec, isFree func(key string) bool) {
	entries := jsonObject{}
	for key, value := range v.source.jsonMembers() {
		if isFree(key) {
			entries[key] = value
		}
	}
	c.read(v, entries, target)
}

func writeExtras(v *visitor, all reflect.Value, c codec, isFree func(key string) bool) {
	entries := reflect.MakeMapWithSize(all.Type(), all.Len())
	for entry := all.MapRange(); entry.Next(); {
		if isFree(entry.Key().String()) {
			entries.SetMapIndex(entry.Key(), entry.Value())
		}
	}
	if entries.Len() == 0 || !v.canDescend() {
		return
	}
	// The map is written as an object of its own, and then loses its braces.
	start := len(v.out)
	c.write(v, entries)
	v.out = v.out[:len(v.out)-1]
	if v.out[start-1] == '{' {
		v.out = slices.Delete(v.out, start, start+1)
	} else {
		v.out[start] = ','
	}
}
