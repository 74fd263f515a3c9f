package support

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"
)

// maxSafe is the largest integer that every JSON parser reads exactly.
const maxSafe = 1<<53 - 1

type integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64
}

type floating interface {
	~float32 | ~float64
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

// convertInt reports whether the number is still the same as a To.
func convertInt[To, From integer](number From) (To, bool) {
	converted := To(number)
	return converted, From(converted) == number && (converted < 0) == (number < 0)
}

// rangeOf returns the least and the greatest T.
func rangeOf[T integer]() (low int64, high uint64) {
	var top T = 1
	for top<<1|1 > top {
		top = top<<1 | 1
	}
	return int64(^top), uint64(top)
}

type intCodec[T integer] struct {
	alwaysSet[T]
}

// intOf is for the integers that T holds, as far as they are safe.
func intOf[T integer]() codec[T] { return intCodec[T]{} }

func (intCodec[T]) zero() node { return json.Number("0") }

func (intCodec[T]) textForm() textForm { return textForm{parse: parseIntText} }

func (c intCodec[T]) read(v *visitor, in node, target *T) {
	number, isSafe := toSafeInt(in)
	if value, fits := convertInt[T](number); isSafe && fits {
		*target = value
	} else if _, isWhole := toWhole(in); isWhole {
		v.mismatch(c.mustBeInRange())
	} else {
		v.expected(in, "must be an integer")
	}
}

func (c intCodec[T]) write(v *visitor, value *T) {
	if math.Abs(float64(*value)) > maxSafe {
		v.mismatch(c.mustBeInRange())
	}
	v.out = strconv.AppendInt(v.out, int64(*value), 10)
}

func (intCodec[T]) mustBeInRange() string {
	low, high := rangeOf[T]()
	return fmt.Sprintf("must be between %d and %d", max(low, -maxSafe), min(high, maxSafe))
}

type wideIntCodec[T integer] struct {
	intCodec[T]
}

// wideIntOf is for all the integers that T holds.
func wideIntOf[T integer]() codec[T] { return wideIntCodec[T]{} }

func (wideIntCodec[T]) read(v *visitor, in node, target *T) {
	text, _ := in.(json.Number)
	fits := false
	if number, err := strconv.ParseInt(string(text), 10, 64); err == nil {
		*target, fits = convertInt[T](number)
	} else if number, err := strconv.ParseUint(string(text), 10, 64); err == nil {
		*target, fits = convertInt[T](number)
	} else if number, isSafe := toSafeInt(in); isSafe {
		*target, fits = convertInt[T](number)
	}
	if fits {
		return
	}
	if _, isWhole := toWhole(in); !isWhole {
		v.expected(in, "must be an integer")
		return
	}
	low, high := rangeOf[T]()
	v.mismatch(fmt.Sprintf("must be an exact integer from %d to %d, in plain digits", low, high))
}

func (wideIntCodec[T]) write(v *visitor, value *T) {
	if *value < 0 {
		v.out = strconv.AppendInt(v.out, int64(*value), 10)
	} else {
		v.out = strconv.AppendUint(v.out, uint64(*value), 10)
	}
}

type floatCodec[T floating] struct {
	alwaysSet[T]
}

func floatOf[T floating]() codec[T] { return floatCodec[T]{} }

func (floatCodec[T]) zero() node { return json.Number("0") }

func (floatCodec[T]) textForm() textForm { return textForm{parse: parseFloatText} }

func (floatCodec[T]) read(v *visitor, in node, target *T) {
	number, ok := toFloat(in)
	*target = T(number)
	if !ok {
		v.expected(in, "must be a number")
	} else if math.IsInf(float64(*target), 0) {
		v.mismatch("must be a number that 32 bits can hold")
	}
}

func (floatCodec[T]) write(v *visitor, value *T) {
	number := widen(*value)
	if math.IsNaN(number) || math.IsInf(number, 0) {
		v.mismatch("must be a number")
	}
	v.out = appendFloat(v.out, number)
}

// widen makes 0.1 of a float32's 0.1, where a conversion would make 0.10000000149011612.
func widen[T floating](number T) float64 {
	if tiny := math.SmallestNonzeroFloat64; T(tiny) != 0 {
		return float64(number)
	}
	wide, _ := strconv.ParseFloat(strconv.FormatFloat(float64(number), 'g', -1, 32), 64)
	return wide
}
