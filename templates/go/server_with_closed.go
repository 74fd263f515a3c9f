package support

import (
	"slices"
	"strings"
)

// otherFormKeys returns the keys of the request's form that belong to none of the declared fields.
func (s *requestSource) otherFormKeys(declared []string) (others []string) {
	for key := range s.form {
		ownsKey := func(field string) bool {
			b := s.exchange.route.bindingOf(field)
			return b.in == inBody && (key == b.name || strings.HasPrefix(key, b.name+"["))
		}
		if !slices.ContainsFunc(declared, ownsKey) {
			others = append(others, key)
		}
	}
	return others
}
