package support

import (
	"encoding/json"
	"net/url"
	"regexp"
	"strings"
)

type textKind int

const (
	scalarText textKind = iota
	boolText
	stringText
	bytesText
	fileText
	jsonText
	structText
	listText
	mapText
	unionText
)

// A textForm says how a type travels outside JSON: in a path, query, form, header or cookie.
type textForm struct {
	kind textKind
	// parse returns the value that a text stands for. Text that stands for none stays as it is,
	// and the codec then rejects it.
	parse func(text string) node
	// item is what a list or a map holds, or the one list among a union's members.
	item codec
}

func jsonForm(kind textKind, item codec) textForm { return textForm{kind, parseJSONText, item} }

func keepText(text string) node { return text }

func parseJSONText(text string) node { return parseJSON([]byte(text)) }

func parseBoolText(text string) node {
	switch text {
	case "true", "1":
		return true
	case "false", "0":
		return false
	}
	return text
}

var (
	intShape   = regexp.MustCompile(`^-?\d{1,40}$`)
	floatShape = regexp.MustCompile(`^-?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?$`)
)

func parseIntText(text string) node { return parseNumberText(text, intShape) }

func parseFloatText(text string) node { return parseNumberText(text, floatShape) }

func parseNumberText(text string, shape *regexp.Regexp) node {
	if shape.MatchString(text) {
		return json.Number(text)
	}
	return text
}

// percentEncode escapes text for a segment of a path or for a cookie, where + is not a space.
func percentEncode(text string) string {
	return strings.ReplaceAll(url.QueryEscape(text), "+", "%20")
}

// splitItems returns the items of a list that has come as these texts.
func splitItems(b binding, texts []string) (items []string) {
	if b.separator == "" {
		return texts
	}
	for _, text := range texts {
		if text == "" {
			continue
		}
		for _, item := range strings.Split(text, b.separator[:1]) {
			if b.in == inHeader {
				item = strings.Trim(item, " \t")
			}
			items = append(items, item)
		}
	}
	return items
}

// parseItems reads a list from a path, a header or a cookie.
func parseItems(b binding, texts []string, list codec) []node {
	form := list.textForm().item.textForm()
	items := []node{}
	for _, text := range splitItems(b, texts) {
		items = append(items, form.parse(text))
	}
	return items
}
