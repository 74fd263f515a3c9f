package support

import (
	"encoding/json"
	"regexp"
	"strings"
)

// partsOf spells a value as its binding says, or returns why it cannot. The JSON has just been
// written, so parsing it cannot fail.
func partsOf(b binding, value json.RawMessage) (parts []formPart, refusal string) {
	switch {
	case string(value) == "null":
		return nil, ""
	case b.spell != nil:
		return b.spell(b, value)
	case !b.isList:
		return []formPart{partOf(b, value)}, ""
	}
	var items []json.RawMessage
	_ = json.Unmarshal(value, &items)
	for _, item := range items {
		parts = append(parts, partOf(b, item))
	}
	if b.separator != "" {
		return joinParts(b, parts)
	}
	return parts, ""
}

func partOf(b binding, value json.RawMessage) formPart {
	part := formPart{name: b.name, text: string(value), format: b.format}
	if value[0] == '"' && b.format != asJSON {
		_ = json.Unmarshal(value, &part.text)
		if b.union != nil && (part.text == "" || b.union.textForm().parse(part.text) != part.text) {
			part.text = string(value)
		}
	}
	return part
}

func joinParts(b binding, items []formPart) (parts []formPart, refusal string) {
	texts := make([]string, len(items))
	for i, item := range items {
		switch {
		case item.text == "":
			return nil, "is an empty item of a joined list"
		case strings.Contains(item.text, b.separator[:1]):
			return nil, "holds the separator of its list"
		case b.in == inHeader && strings.Trim(item.text, " \t") != item.text:
			return nil, dropsSpaces
		}
		texts[i] = item.text
	}
	return []formPart{{name: b.name, text: strings.Join(texts, b.separator)}}, ""
}

const dropsSpaces = "is sent as a header, which drops the spaces around it"

var latin1Shape = regexp.MustCompile(`^[\t -~\xA0-\xFF]*$`)

// toHeaderValue returns text in Latin-1, or why a header cannot hold it.
func toHeaderValue(text string) (value, refusal string) {
	switch {
	case !latin1Shape.MatchString(text):
		return "", "is sent as a header, which holds only printable Latin-1"
	case strings.Trim(text, " \t") != text:
		return "", dropsSpaces
	}
	var latin1 []byte
	for _, r := range text {
		latin1 = append(latin1, byte(r))
	}
	return string(latin1), ""
}
