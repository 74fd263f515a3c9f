package support

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

const (
	badIndexes  = "must be repeated, or numbered from [0] without gaps"
	badBrackets = "must be a single value, without brackets"
	badNesting  = "takes one level of [key]; nest as JSON text"
)

// A formValue is all that a query or a form holds for one field.
type formValue struct {
	// parts came under the name itself.
	parts []node
	// bracketed came under name[key], by their keys.
	bracketed formFields
}

// gather finds all that has come for the field that b names.
func (f formFields) gather(b binding, e *endpoint) formValue {
	value := formValue{f[b.name], formFields{}}
	prefix := b.name + "["
	for field, parts := range f {
		// Where the IDL has both page and page[size], the second is no part of the first.
		isOthers := func(other binding) bool {
			return other.in == b.in && strings.HasPrefix(other.name, prefix) && strings.HasPrefix(field, other.name)
		}
		key, ok := strings.CutPrefix(field, prefix)
		if ok && strings.HasSuffix(key, "]") && !slices.ContainsFunc(e.bindings, isOthers) {
			value.bracketed[key[:len(key)-1]] = parts
		}
	}
	return value
}

// value takes the field that b names.
func (f formFields) value(b binding, form textForm, e *endpoint) node {
	value := f.gather(b, e)
	switch {
	case len(value.bracketed) > 0 && (form.kind == mapText || form.kind == structText):
		return value.entries(form)
	case b.separator != "" && len(value.parts) > 0:
		value.parts = splitParts(b, value.parts)
		return value.list(form.item.textForm())
	}
	return value.flat(form)
}

func splitParts(b binding, parts []node) (items []node) {
	for _, part := range parts {
		text, isText := part.(string)
		if !isText {
			items = append(items, part)
		}
		for _, item := range splitItems(b, []string{text}) {
			items = append(items, item)
		}
	}
	return items
}

// entries takes a map or a struct from name[key]=value. A list in it may add [] or an index.
func (f formValue) entries(form textForm) node {
	if len(f.parts) > 0 {
		return unreadable("must be JSON text or entries, not both")
	}
	entries := formEntries{}
	for path, parts := range f.bracketed {
		key, inner, isNested := strings.Cut(path, "][")
		if strings.Trim(inner, "0123456789") != "" {
			return unreadable(badNesting)
		}
		entry := entries[key]
		if isNested {
			if entry.bracketed == nil {
				entry.bracketed = formFields{}
			}
			entry.bracketed[inner] = parts
		} else {
			entry.parts = parts
		}
		entries[key] = entry
	}
	if form.kind == structText {
		return entries
	}
	members := jsonObject{}
	for key := range entries {
		if item := entries.member(key, form.item); item != (missing{}) {
			members[key] = item
		}
	}
	return members
}

// flat takes a list from its items, and anything else from a single text.
func (f formValue) flat(form textForm) node {
	switch {
	case len(f.parts) == 0 && len(f.bracketed) == 0:
		return missing{}
	case form.kind == listText:
		return f.list(form.item.textForm())
	case form.kind == unionText && form.item != nil && (len(f.parts) > 1 || len(f.bracketed) > 0):
		return f.list(form.item.textForm())
	case len(f.bracketed) > 0:
		return unreadable(badBrackets)
	case len(f.parts) > 1:
		return unreadable("must be given only once")
	case f.parts[0] == "" && form.kind != stringText && form.kind != bytesText:
		// This is how a browser sends an input that was left blank.
		return missing{}
	}
	return parsePart(f.parts[0], form)
}

// list takes the items under name, then those under name[], then name[0], name[1] and so on.
func (f formValue) list(item textForm) node {
	items := append([]node{}, f.parts...)
	numbered := len(f.bracketed)
	if parts, ok := f.bracketed[""]; ok {
		items = append(items, parts...)
		numbered--
	}
	for index := range numbered {
		parts := f.bracketed[strconv.Itoa(index)]
		if len(parts) != 1 {
			return unreadable(badIndexes)
		}
		items = append(items, parts[0])
	}
	for i, part := range items {
		items[i] = parsePart(part, item)
	}
	return items
}

func parsePart(part node, form textForm) node {
	switch part := part.(type) {
	case string:
		if form.kind == fileText {
			return rawFile{"", plainText, int64(len(part)), strings.NewReader(part)}
		}
		return parseFormText(part, form)
	case filePart:
		switch {
		case form.kind == fileText:
			return rawFile{part.name, part.mediaType, int64(len(part.content)), bytes.NewReader(part.content)}
		case form.kind == bytesText:
			return part.content
		case !utf8.Valid(part.content):
			return unreadable("must be text, not a binary file")
		}
		return parseFormText(string(part.content), form)
	}
	return part
}

// parseFormText also takes what a checkbox sends.
func parseFormText(text string, form textForm) node {
	if form.kind == boolText && (text == "on" || text == "off") {
		return text == "on"
	}
	return form.parse(text)
}

// formEntries are the fields name[key] of one name, by their keys.
type formEntries map[string]formValue

func (e formEntries) member(key string, of codec) node { return e[key].flat(of.textForm()) }

func (formEntries) jsonMembers() jsonObject { return nil }
