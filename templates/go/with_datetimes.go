package support

import (
	"reflect"
	"regexp"
	"strings"
	"time"
)

// datetimeShape is RFC 3339. Alone, time.Parse would also take a comma, or an hour of one digit.
var datetimeShape = regexp.MustCompile(
	`^\d{4}-\d\d-\d\d[Tt]\d\d:\d\d:\d\d(?:\.\d+)?(?:[Zz]|[+-](?:[01]\d|2[0-3]):[0-5]\d)$`)

type datetimeCodec struct{}

func datetimeType() codec { return datetimeCodec{} }

func (datetimeCodec) zero() node { return nil }

func (datetimeCodec) textForm() textForm { return textForm{parse: parseDatetimeText} }

// parseDatetimeText restores the + of an offset, which arrives as a space if no one has escaped it.
func parseDatetimeText(text string) node {
	if sign := len(text) - len("+05:30"); sign > 0 && text[sign] == ' ' {
		return text[:sign] + "+" + text[sign+1:]
	}
	return text
}

func (datetimeCodec) read(v *visitor, in node, target reflect.Value) {
	if text, _ := in.(string); datetimeShape.MatchString(text) {
		instant, err := time.Parse(time.RFC3339, strings.ToUpper(text))
		if err == nil && hasFourDigitYear(instant) {
			*target.Addr().Interface().(*time.Time) = instant.UTC()
			return
		}
	}
	v.expected(in, "must be a date and time with an offset, such as 2026-02-28T10:00:00Z")
}

func (datetimeCodec) write(v *visitor, value reflect.Value) {
	instant := value.Addr().Interface().(*time.Time).UTC()
	if !hasFourDigitYear(instant) {
		v.mismatch("must have a year from 0 to 9999")
	}
	layout := `"2006-01-02T15:04:05.000Z"`
	if !v.dropsMicroseconds && instant.Nanosecond()%int(time.Millisecond) != 0 {
		layout = `"2006-01-02T15:04:05.999999999Z"`
	}
	v.out = instant.AppendFormat(v.out, layout)
}

func hasFourDigitYear(instant time.Time) bool {
	year := instant.UTC().Year()
	return 0 <= year && year <= 9999
}
