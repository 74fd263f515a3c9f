package support

import (
	"encoding/json"
	"fmt"
	"strconv"
)

// An enumCodec converts between an enum's own type and int64.
type enumCodec[E ~int64] struct {
	codec[int64]
}

func byNumber[E ~int64](e *enum) codec[E] { return &enumCodec[E]{enumNumberCodec{enum: e}} }

func byName[E ~int64](e *enum) codec[E] { return &enumCodec[E]{enumNameCodec{enum: e}} }

func (*enumCodec[E]) isUnset(*E) bool { return false }

func (c *enumCodec[E]) read(v *visitor, in node, target *E) { *target = E(readAs(v, in, c.codec)) }

func (c *enumCodec[E]) write(v *visitor, value *E) { c.codec.write(v, Ptr(int64(*value))) }

type enumNumberCodec struct {
	intCodec[int64]
	enum *enum
}

func (c enumNumberCodec) textForm() textForm { return textForm{parse: c.parseText} }

func (c enumNumberCodec) parseText(text string) node {
	if text == "null" {
		return nil
	}
	if value, ok := c.enum.parse(unquoted(text)); ok {
		return json.Number(strconv.FormatInt(value, 10))
	}
	return parseIntText(text)
}

func (c enumNumberCodec) read(v *visitor, in node, target *int64) {
	number, isSafe := toSafeInt(in)
	*target = number
	if !isSafe || !(v.lenient || c.enum.has(*target)) {
		v.expected(in, c.expectation())
	}
}

func (c enumNumberCodec) write(v *visitor, value *int64) {
	if v.lenient || c.enum.has(*value) {
		c.intCodec.write(v, value)
	} else {
		v.mismatch(c.expectation())
	}
}

func (c enumNumberCodec) expectation() string {
	return c.enum.expectation(func(m enumMember) string {
		return fmt.Sprintf("%d (%s)", m.value, m.name)
	})
}

type enumNameCodec struct {
	alwaysSet[int64]
	enum *enum
}

func (c enumNameCodec) zero() node { return c.enum.names[0] }

func (c enumNameCodec) textForm() textForm { return textForm{parse: c.parseText} }

func (c enumNameCodec) parseText(text string) node {
	if text == "null" {
		return nil
	}
	if number, ok := toSafeInt(parseIntText(text)); ok && c.enum.has(number) {
		return c.enum.names[number]
	}
	return parseIntText(unquoted(text))
}

func (c enumNameCodec) read(v *visitor, in node, target *int64) {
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

func (c enumNameCodec) write(v *visitor, value *int64) {
	name, ok := c.enum.nameOf(*value)
	if !ok || !(v.lenient || c.enum.has(*value)) {
		v.mismatch(c.expectation())
	}
	v.out = appendString(v.out, name)
}

func (c enumNameCodec) expectation() string {
	return c.enum.expectation(func(m enumMember) string { return m.name })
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
