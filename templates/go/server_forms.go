package support

import (
	"net/http"
	"net/url"
	"strings"
	"unicode/utf8"
)

const (
	maxFields = 10_000
	badEscape = "has a malformed percent-escape"
)

// formFields are the pairs of a query or a form. A part is a string, the bytes of a file, or an
// unreadable.
type formFields map[string][]node

func tooManyFields() *Problem {
	const detail = "The form has more fields than the limit of %d."
	return problemOf(http.StatusRequestEntityTooLarge, detail, maxFields)
}

func percentDecode(text string) (string, bool) {
	decoded, err := url.PathUnescape(text)
	return decoded, err == nil && utf8.ValidString(decoded)
}

// parseURLEncoded marks a broken escape, where url.ParseQuery would drop the pair.
func parseURLEncoded(text string) (formFields, *Problem) {
	if strings.Count(text, "&") >= maxFields {
		return nil, tooManyFields()
	}
	fields := formFields{}
	for _, pair := range strings.Split(strings.ReplaceAll(text, "+", " "), "&") {
		rawName, rawValue, _ := strings.Cut(pair, "=")
		name, ok := percentDecode(rawName)
		if pair == "" || !ok {
			continue
		}
		if value, ok := percentDecode(rawValue); ok {
			fields[name] = append(fields[name], value)
		} else {
			fields[name] = append(fields[name], unreadable(badEscape))
		}
	}
	return fields, nil
}

// value takes the field called name. A map or a struct is JSON text, or entries as name[key]=value.
func (f formFields) value(name string, form textForm) node {
	if form.kind != mapText && form.kind != structText {
		return f.flatValue(name, form)
	}
	entries := formEntries{}
	for field, parts := range f {
		if key, ok := strings.CutPrefix(field, name+"["); ok && strings.HasSuffix(key, "]") {
			entries[key[:len(key)-1]] = parts
		}
	}
	if len(entries) == 0 {
		return f.flatValue(name, form)
	}
	for key := range entries {
		if strings.Contains(key, "][") {
			return unreadable("takes one level of [key]; nest as JSON text")
		}
	}
	if len(f[name]) > 0 {
		return unreadable("must be JSON text or entries, not both")
	}
	if form.kind == structText {
		return entries
	}
	members := map[string]any{}
	for key := range entries {
		members[key] = entries.member(key, form.item)
	}
	return members
}

// flatValue takes a list from a repeated key, and anything else from a single one.
func (f formFields) flatValue(name string, form textForm) node {
	parts := f[name]
	switch {
	case len(parts) == 0:
		return missing{}
	case form.kind == listText:
		items := make([]any, len(parts))
		for i, part := range parts {
			items[i] = parsePart(part, form.item.textForm())
		}
		return items
	case len(parts) > 1:
		return unreadable("must be given only once")
	}
	return parsePart(parts[0], form)
}

func parsePart(part node, form textForm) node {
	switch part := part.(type) {
	case string:
		return form.parse(part)
	case []byte:
		if form.kind == bytesText {
			return part
		}
		if !utf8.Valid(part) {
			return unreadable("must be text, not a binary file")
		}
		return form.parse(string(part))
	}
	return part
}

// formEntries are the fields name[key] of one name, by their keys.
type formEntries formFields

func (e formEntries) member(key string, of codec) node {
	return formFields(e).flatValue(key, of.textForm())
}
