package support

import (
	"reflect"
	"time"
)

// Date is a day, such as "2026-02-28". It has no time zone, so none can shift it.
type Date string

// DateOf returns the day that t has in its own location.
func DateOf(t time.Time) Date { return Date(t.Format(time.DateOnly)) }

// In returns the start of the day in a location. It fails if d is no real day.
func (d Date) In(location *time.Location) (time.Time, error) {
	return time.ParseInLocation(time.DateOnly, string(d), location)
}

const mustBeDate = "must be a date such as 2026-02-28"

type dateCodec struct{ stringCodec }

func dateType() codec { return dateCodec{} }

func (dateCodec) textForm() textForm { return textForm{parse: keepText} }

func (dateCodec) read(v *visitor, in node, target reflect.Value) {
	text, _ := in.(string)
	if !isRealDay(text) {
		v.expected(in, mustBeDate)
	}
	target.SetString(text)
}

func (c dateCodec) write(v *visitor, value reflect.Value) {
	if !isRealDay(value.String()) {
		v.mismatch(mustBeDate)
	}
	c.stringCodec.write(v, value)
}

func isRealDay(text string) bool {
	_, err := time.Parse(time.DateOnly, text)
	return err == nil
}
