package support

import "strings"

// splitMixed matches text against a segment such as {name}.{extension}, and returns the parameters
// by name, or nil. None is empty, and earlier ones take as much as they can.
func splitMixed(pattern, text string) map[string]string {
	// Static text and names take turns, and the first and the last piece are static.
	pieces := strings.Split(strings.ReplaceAll(pattern, "}", "{"), "{")
	text, hasPrefix := strings.CutPrefix(text, pieces[0])
	text, hasSuffix := strings.CutSuffix(text, pieces[len(pieces)-1])
	if !hasPrefix || !hasSuffix || text == "" {
		return nil
	}
	values := map[string]string{}
	for i := len(pieces) - 2; i > 1; i -= 2 {
		before := pieces[i-1]
		at := strings.LastIndex(text[:len(text)-1], before)
		if at < 1 {
			return nil
		}
		values[pieces[i]], text = text[at+len(before):], text[:at]
	}
	values[pieces[1]] = text
	return values
}
