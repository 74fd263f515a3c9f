package support

import (
	"reflect"
	"slices"
	"unicode/utf16"
)

func concatText(a, b string) string { return a + b }

// compareText orders by UTF-16 code unit, as rules do in TypeScript.
func compareText(a, b string) int {
	return slices.Compare(utf16.Encode([]rune(a)), utf16.Encode([]rune(b)))
}

func containsText[T ~string](list []T, text string) bool { return slices.Contains(list, T(text)) }

func containsInt[T integer](list []T, number int64) bool {
	var item T
	return setInt(placeOf(&item), number) && slices.Contains(list, item)
}

func widen[T ~float32 | ~float64](number T) float64 { return widened(reflect.ValueOf(number)) }
