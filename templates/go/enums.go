package support

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// These bound what is remembered of the members that only a newer server knows.
const (
	maxForeignNames      = 1000
	maxForeignNameLength = 256
)

type enumMember[E ~int64] struct {
	value E
	name  string
}

// An enum knows the members of the type E.
type enum[E ~int64] struct {
	members []enumMember[E]
	names   map[E]string
	values  map[string]E

	// foreign are the unknown names that a client has read. They are numbered from beyond the
	// range of real members, so that an E can stand for one.
	foreign []string
	mu      sync.Mutex
}

func newEnum[E ~int64](members []enumMember[E]) *enum[E] {
	e := &enum[E]{members: members, names: map[E]string{}, values: map[string]E{}}
	for _, m := range members {
		e.names[m.value] = m.name
		e.values[m.name] = m.value
	}
	return e
}

func (e *enum[E]) has(value E) bool {
	_, ok := e.names[value]
	return ok
}

func (e *enum[E]) parse(name string) (E, bool) {
	value, ok := e.values[name]
	return value, ok
}

// format returns the name of value, or else its number.
func (e *enum[E]) format(value E) string {
	if name, ok := e.nameOf(value); ok {
		return name
	}
	return strconv.FormatInt(int64(value), 10)
}

func (e *enum[E]) nameOf(value E) (string, bool) {
	if value <= maxSafe {
		name, ok := e.names[value]
		return name, ok
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	if index := value - maxSafe - 1; index < E(len(e.foreign)) {
		return e.foreign[index], true
	}
	return "", false
}

func (e *enum[E]) adopt(name string) (E, bool) {
	e.mu.Lock()
	defer e.mu.Unlock()
	index := slices.Index(e.foreign, name)
	if index < 0 {
		if len(e.foreign) >= maxForeignNames || len(name) > maxForeignNameLength {
			return 0, false
		}
		index = len(e.foreign)
		e.foreign = append(e.foreign, name)
	}
	return maxSafe + 1 + E(index), true
}

func (e *enum[E]) byNumber() codec[E] { return enumNumberCodec[E]{enum: e} }

func (e *enum[E]) byName() codec[E] { return enumNameCodec[E]{enum: e} }

func (e *enum[E]) expectation(describe func(enumMember[E]) string) string {
	choices := make([]string, len(e.members))
	for i, m := range e.members {
		choices[i] = describe(m)
	}
	return mustBeOneOf(choices)
}

func mustBeOneOf(choices []string) string {
	const mostListed = 20
	text := "must be one of " + strings.Join(choices[:min(len(choices), mostListed)], ", ")
	if len(choices) > mostListed {
		text += fmt.Sprintf(" and %d more", len(choices)-mostListed)
	}
	return text
}

type enumNumberCodec[E ~int64] struct {
	intCodec[E]
	enum *enum[E]
}

func (c enumNumberCodec[E]) textForm() textForm { return textForm{parse: c.parseText} }

func (c enumNumberCodec[E]) parseText(text string) node {
	if text == "null" {
		return nil
	}
	if value, ok := c.enum.parse(unquoted(text)); ok {
		return json.Number(strconv.FormatInt(int64(value), 10))
	}
	return parseIntText(text)
}

func (c enumNumberCodec[E]) read(v *visitor, in node, target *E) {
	number, isSafe := toSafeInt(in)
	*target = E(number)
	if !isSafe || !(v.lenient || c.enum.has(*target)) {
		v.expected(in, c.expectation())
	}
}

func (c enumNumberCodec[E]) write(v *visitor, value *E) {
	if v.lenient || c.enum.has(*value) {
		c.intCodec.write(v, value)
	} else {
		v.mismatch(c.expectation())
	}
}

func (c enumNumberCodec[E]) expectation() string {
	return c.enum.expectation(func(m enumMember[E]) string {
		return fmt.Sprintf("%d (%s)", m.value, m.name)
	})
}

type enumNameCodec[E ~int64] struct {
	alwaysSet[E]
	enum *enum[E]
}

func (c enumNameCodec[E]) zero() node { return c.enum.names[0] }

func (c enumNameCodec[E]) textForm() textForm { return textForm{parse: c.parseText} }

func (c enumNameCodec[E]) parseText(text string) node {
	if text == "null" {
		return nil
	}
	if number, ok := toSafeInt(parseIntText(text)); ok && c.enum.has(E(number)) {
		return c.enum.names[E(number)]
	}
	return parseIntText(unquoted(text))
}

func (c enumNameCodec[E]) read(v *visitor, in node, target *E) {
	name, isString := in.(string)
	value, ok := c.enum.parse(name)
	if isString && !ok && v.lenient {
		value, ok = c.enum.adopt(name)
	}
	if !ok {
		v.expected(in, c.expectation())
	}
	*target = value
}

func (c enumNameCodec[E]) write(v *visitor, value *E) {
	name, ok := c.enum.nameOf(*value)
	if !ok || !(v.lenient || c.enum.has(*value)) {
		v.mismatch(c.expectation())
	}
	v.out = appendString(v.out, name)
}

func (c enumNameCodec[E]) expectation() string {
	return c.enum.expectation(func(m enumMember[E]) string { return m.name })
}

func unquoted(text string) string {
	if len(text) >= 2 && text[0] == '"' && text[len(text)-1] == '"' {
		return text[1 : len(text)-1]
	}
	return text
}

type zeroAbsentCodec[E ~int64] struct {
	codec[E]
}

// zeroIsAbsent is for an enum that has no member 0, which then stands for none.
func zeroIsAbsent[E ~int64](c codec[E]) codec[E] { return zeroAbsentCodec[E]{c} }

func (zeroAbsentCodec[E]) isUnset(value *E) bool { return *value == 0 }

func (c zeroAbsentCodec[E]) read(v *visitor, in node, target *E) {
	if number, ok := toFloat(in); !ok || number != 0 {
		c.codec.read(v, in, target)
	}
}
