package support

import (
	"encoding/json"
	"slices"
	"strings"
)

// inBrackets spells a list as name[]=item, and a map or a struct as name[key]=text.
func inBrackets(b binding, value json.RawMessage) (parts []formPart, refusal string) {
	if b.isList {
		b.name, b.spell = b.name+"[]", nil
		return partsOf(b, value)
	}
	var entries map[string]json.RawMessage
	_ = json.Unmarshal(value, &entries)
	keys := make([]string, 0, len(entries))
	for key := range entries {
		keys = append(keys, key)
	}
	slices.Sort(keys)

	for _, key := range keys {
		if strings.ContainsAny(key, "[]") {
			return nil, "has a key that holds [ or ]"
		}
		// The entries of a map have one binding between them.
		at := slices.IndexFunc(b.entries, func(entry binding) bool { return entry.key == key })
		entry := b.entries[max(at, 0)]
		entry.name = b.name + "[" + key + "]"
		inner, _ := partsOf(entry, entries[key])
		parts = append(parts, inner...)
	}
	return parts, ""
}
