package support

import (
	"net/http"
	"net/url"
	"strings"
)

const (
	maxFields = 10_000
	// maxContainers is the most objects and lists in the JSON texts of one form.
	maxContainers = 1_500_000
	badEscape     = "has a malformed percent-escape"
)

// formFields are the pairs of a query or a form. A part is a string, a filePart, or an
// unreadable.
type formFields map[string][]node

func tooManyFields() *Problem {
	const detail = "The form has more fields than the limit of %d."
	return problemOf(http.StatusRequestEntityTooLarge, detail, maxFields)
}

func (f formFields) checkJSONTexts() *Problem {
	total := 0
	for _, parts := range f {
		for _, part := range parts {
			text, _ := part.(string)
			if text = strings.TrimSpace(text); strings.HasPrefix(text, "{") || strings.HasPrefix(text, "[") {
				count, _ := countContainers([]byte(text))
				total += count
			}
		}
	}
	if total <= maxContainers {
		return nil
	}
	const detail = "The body has more objects and lists than the limit of %d."
	return problemOf(http.StatusRequestEntityTooLarge, detail, maxContainers)
}

func percentDecode(text string, decode charset) (string, bool) {
	raw, err := url.PathUnescape(text)
	if err != nil {
		return "", false
	}
	return decode(raw)
}

// parseURLEncoded marks a broken escape, where url.ParseQuery would drop the pair.
func parseURLEncoded(text string, decode charset) (formFields, *Problem) {
	if strings.Count(text, "&") >= maxFields {
		return nil, tooManyFields()
	}
	fields := formFields{}
	for _, pair := range strings.Split(strings.ReplaceAll(text, "+", " "), "&") {
		rawName, rawValue, _ := strings.Cut(pair, "=")
		name, ok := percentDecode(rawName, decode)
		if pair == "" || !ok {
			continue
		}
		if value, ok := percentDecode(rawValue, decode); ok {
			fields[name] = append(fields[name], value)
		} else {
			fields[name] = append(fields[name], unreadable(badEscape))
		}
	}
	return fields, nil
}
