package support

import (
	"encoding/json"
	"reflect"
)

// An anyCodec reads what encoding/json would: nil, bool, float64, string, []any or map[string]any.
// Into a json.RawMessage it reads text, whose numbers keep all their digits. Into a scalar it reads
// only what fits.
type anyCodec struct{ refusesNull bool }

var (
	anyType         codec = anyCodec{}
	requiredAnyType codec = anyCodec{refusesNull: true}
)

func (anyCodec) zero() node { return nil }

func (anyCodec) textForm() textForm { return jsonForm(jsonText, nil) }

func (c anyCodec) read(v *visitor, in node, target reflect.Value) {
	if isNullOrMissing(in) {
		if c.refusesNull {
			v.expected(in, "is required")
		}
		return
	}

	if reason, ok := in.(unreadable); ok {
		v.expected(reason, "")
	} else if target.Kind() == reflect.Interface {
		target.Set(reflect.ValueOf(buildAny(v, in)))
	} else {
		v.out = nil
		copyJSON(v, in)
		if target.Kind() == reflect.Slice {
			target.SetBytes(v.out)
		} else if json.Unmarshal(v.out, target.Addr().Interface()) != nil {
			v.mismatch("must fit the type " + target.Type().String())
		}
	}
}

func buildAny(v *visitor, in node) any {
	switch in.(type) {
	case json.Number:
		return readAs[float64](v, floatType, in)
	case rawArray:
		v.budget.spend(1, reflect.TypeFor[[]any]().Size())
		return readAs[[]any](v, listOf(anyType), in)
	case rawObject:
		return readAs[map[string]any](v, mapOf(anyType), in)
	}
	return in
}

// copyJSON writes in without building it. It rejects what buildAny does.
func copyJSON(v *visitor, in node) {
	switch in := in.(type) {
	case json.Number:
		if _, ok := toFloat(in); !ok {
			v.mismatch("must be a number")
		}
		v.writeText(string(in))
	case rawArray:
		items, _ := itemsOf(in)
		v.writeList(items.length, func(int) { copyJSON(v, items.take()) })
	case rawObject:
		copyMembers(v, in)
	default:
		// Whatever was parsed can be written.
		text, _ := json.Marshal(in)
		v.out = append(v.out, text...)
	}
}

func copyMembers(v *visitor, in rawObject) {
	if !v.canDescend() {
		return
	}
	members, _ := membersOf(in)
	v.writeText("{")
	for _, key := range sortedKeys(members) {
		v.pushKey(key)
		v.writeKey(key)
		copyJSON(v, members[key])
		v.pop()
	}
	v.writeText("}")
}

func (c anyCodec) write(v *visitor, value reflect.Value) {
	text, err := json.Marshal(value.Interface())
	if err != nil {
		v.mismatch("is not writable: " + err.Error())
	} else if c.refusesNull && string(text) == "null" {
		v.mismatch("is required")
	}
	v.out = append(v.out, text...)
}

func readAs[T any](v *visitor, c codec, in node) (value T) {
	v.read(c, in, placeOf(&value))
	return value
}
