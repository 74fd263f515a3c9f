package support

func keysMatch[M ~map[string]V, V any](entries M, matches func(string) bool) bool {
	for key := range entries {
		if !matches(key) {
			return false
		}
	}
	return true
}
