package support

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strconv"
)

func byNumber(e *enum) codec { return enumNumberCodec{e} }

func byName(e *enum) codec { return enumNameCodec{e} }

type enumNumberCodec struct{ enum *enum }

func (enumNumberCodec) zero() node { return intType.zero() }

func (c enumNumberCodec) textForm() textForm { return textForm{parse: c.parseText} }

func (c enumNumberCodec) parseText(text string) node {
	if c.enum.meansNone(text) {
		return nil
	}
	if value, ok := c.enum.parse(unquoted(text)); ok {
		return json.Number(strconv.FormatInt(value, 10))
	}
	return parseIntText(text)
}

func (c enumNumberCodec) read(v *visitor, in node, target reflect.Value) {
	number, isSafe := toSafeInt(in)
	target.SetInt(number)
	if !isSafe || !(v.lenient || c.enum.has(number)) {
		v.expected(in, c.expectation())
	}
}

func (c enumNumberCodec) write(v *visitor, value reflect.Value) {
	if v.lenient || c.enum.has(value.Int()) {
		intType.write(v, value)
	} else {
		v.mismatch(c.expectation())
	}
}

func (c enumNumberCodec) expectation() string {
	return c.enum.expectation(func(m enumMember) string {
		return fmt.Sprintf("%d (%s)", m.value, m.name)
	})
}

type enumNameCodec struct{ enum *enum }

func (c enumNameCodec) zero() node { return c.enum.names[0] }

func (c enumNameCodec) textForm() textForm { return textForm{parse: c.parseText} }

func (c enumNameCodec) parseText(text string) node {
	if c.enum.meansNone(text) {
		return nil
	}
	if number, ok := toSafeInt(parseIntText(text)); ok && c.enum.has(number) {
		return c.enum.names[number]
	}
	return parseIntText(unquoted(text))
}

func (c enumNameCodec) read(v *visitor, in node, target reflect.Value) {
	name, isString := in.(string)
	value, ok := c.enum.parse(name)
	if isString && !ok && v.lenient {
		value, ok = c.enum.adopt(name)
	}
	if !ok {
		v.expected(in, c.expectation())
	}
	target.SetInt(value)
}

func (c enumNameCodec) write(v *visitor, value reflect.Value) {
	name, ok := c.enum.nameOf(value.Int())
	if !ok || !(v.lenient || c.enum.has(value.Int())) {
		v.mismatch(c.expectation())
	}
	v.out = appendString(v.out, name)
}

func (c enumNameCodec) expectation() string {
	return c.enum.expectation(func(m enumMember) string { return m.name })
}

// meansNone reports whether text is null, and no member has that name.
func (e *enum) meansNone(text string) bool {
	_, isMember := e.parse(text)
	return text == "null" && !isMember
}

func unquoted(text string) string {
	if len(text) >= 2 && text[0] == '"' && text[len(text)-1] == '"' {
		return text[1 : len(text)-1]
	}
	return text
}

type zeroAbsentCodec struct{ codec }

// zeroIsAbsent is for an enum that has no member 0, which then stands for none.
func zeroIsAbsent(c codec) codec { return zeroAbsentCodec{c} }

func (c zeroAbsentCodec) read(v *visitor, in node, target reflect.Value) {
	if !isZero(in) {
		c.codec.read(v, in, target)
	}
}

func isZero(in node) bool {
	number, ok := toFloat(in)
	return ok && number == 0
}
