package support

import (
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"strconv"
)

// maxSafe is the largest integer that every JSON parser reads exactly.
const maxSafe = 1<<53 - 1

type integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64
}

// toFloat reads a finite number.
func toFloat(in node) (float64, bool) {
	text, ok := in.(json.Number)
	if !ok {
		return 0, false
	}
	number, err := text.Float64()
	return number, err == nil
}

// toWhole reads a number without a fraction, however it is written: 1000, 1000.0 or 1e3.
func toWhole(in node) (float64, bool) {
	number, ok := toFloat(in)
	return number, ok && number == math.Trunc(number)
}

func toSafeInt(in node) (int64, bool) {
	number, ok := toWhole(in)
	if !ok || math.Abs(number) > maxSafe {
		return 0, false
	}
	return int64(number), true
}

// setInt reports whether target can hold the number.
func setInt(target reflect.Value, number int64) bool {
	if target.CanUint() {
		return number >= 0 && setUint(target, uint64(number))
	}
	target.SetInt(number)
	return !target.OverflowInt(number)
}

func setUint(target reflect.Value, number uint64) bool {
	if target.CanInt() {
		return number <= math.MaxInt64 && setInt(target, int64(number))
	}
	target.SetUint(number)
	return !target.OverflowUint(number)
}

// rangeOf returns the least and the greatest number that value can hold.
func rangeOf(value reflect.Value) (low int64, high uint64) {
	unused := 64 - value.Type().Bits()
	if value.CanUint() {
		return 0, math.MaxUint64 >> unused
	}
	return math.MinInt64 >> unused, math.MaxInt64 >> unused
}

var (
	// intType is for the integers that its Go type holds, as far as they are safe.
	intType codec = intCodec{}
	// wideIntType is for all of them.
	wideIntType codec = wideIntCodec{}
	floatType   codec = floatCodec{}
)

type wideIntCodec struct{}

func (wideIntCodec) zero() node { return json.Number("0") }

func (wideIntCodec) textForm() textForm { return textForm{parse: parseIntText} }

func (wideIntCodec) read(v *visitor, in node, target reflect.Value) {
	text, _ := in.(json.Number)
	fits := false
	if number, err := strconv.ParseInt(string(text), 10, 64); err == nil {
		fits = setInt(target, number)
	} else if number, err := strconv.ParseUint(string(text), 10, 64); err == nil {
		fits = setUint(target, number)
	} else if number, isSafe := toSafeInt(in); isSafe {
		fits = setInt(target, number)
	}
	if !fits {
		low, high := rangeOf(target)
		refuseInt(v, in, fmt.Sprintf("must be an exact integer from %d to %d, in plain digits", low, high))
	}
}

func (wideIntCodec) write(v *visitor, value reflect.Value) {
	if value.CanInt() {
		v.out = strconv.AppendInt(v.out, value.Int(), 10)
	} else {
		v.out = strconv.AppendUint(v.out, value.Uint(), 10)
	}
}

func refuseInt(v *visitor, in node, outOfRange string) {
	if _, isWhole := toWhole(in); isWhole {
		v.mismatch(outOfRange)
	} else {
		v.expected(in, "must be an integer")
	}
}

type intCodec struct{ wideIntCodec }

func (intCodec) read(v *visitor, in node, target reflect.Value) {
	if number, isSafe := toSafeInt(in); !isSafe || !setInt(target, number) {
		refuseInt(v, in, mustBeSafe(target))
	}
}

func (c intCodec) write(v *visitor, value reflect.Value) {
	if value.CanInt() && !isSafeInt(value.Int()) || value.CanUint() && value.Uint() > maxSafe {
		v.mismatch(mustBeSafe(value))
	}
	c.wideIntCodec.write(v, value)
}

func isSafeInt(number int64) bool { return -maxSafe <= number && number <= maxSafe }

func mustBeSafe(value reflect.Value) string {
	low, high := rangeOf(value)
	return fmt.Sprintf("must be between %d and %d", max(low, -maxSafe), min(high, maxSafe))
}

type floatCodec struct{}

func (floatCodec) zero() node { return json.Number("0") }

func (floatCodec) textForm() textForm { return textForm{parse: parseFloatText} }

func (floatCodec) read(v *visitor, in node, target reflect.Value) {
	number, ok := toFloat(in)
	target.SetFloat(number)
	if !ok {
		v.expected(in, "must be a number")
	} else if math.IsInf(target.Float(), 0) {
		v.mismatch("must be a number that 32 bits can hold")
	}
}

func (floatCodec) write(v *visitor, value reflect.Value) {
	number := widened(value)
	if math.IsNaN(number) || math.IsInf(number, 0) {
		v.mismatch("must be a number")
	}
	v.out = appendFloat(v.out, number)
}

// widened makes 0.1 of a float32's 0.1, where a conversion would make 0.10000000149011612.
func widened(number reflect.Value) float64 {
	if number.Kind() == reflect.Float64 {
		return number.Float()
	}
	wide, _ := strconv.ParseFloat(strconv.FormatFloat(number.Float(), 'g', -1, 32), 64)
	return wide
}
