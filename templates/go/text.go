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
	jsonText
	structText
	listText
	mapText
)

// A textForm says how a type travels outside JSON: in a path, query, form, header or cookie.
type textForm struct {
	kind textKind
	// parse returns the value that a text stands for. Text that stands for none stays as it is,
	// and the codec then refuses it.
	parse func(text string) node
	// item is what a list or a map holds.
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
