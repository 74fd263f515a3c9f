package support

import "slices"

// refuseOthers records each key of the object being read that is not declared, or a union's tag.
func refuseOthers(v *visitor, declared ...string) {
	if v.source == nil || !v.runsRules {
		return
	}
	var others []string
	for key := range v.source.jsonMembers() {
		if !slices.Contains(declared, key) && v.tag != (tagPlace{key, len(v.path) + 1}) {
			others = append(others, key)
		}
	}
	if request, ok := v.source.(interface{ otherFormKeys([]string) []string }); ok {
		others = append(others, request.otherFormKeys(declared)...)
	}
	slices.Sort(others)
	for _, key := range others[:min(len(others), maxIssues)] {
		v.pushKey(key)
		v.record("unknown", "is not a known field")
		v.pop()
	}
}
