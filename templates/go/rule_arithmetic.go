package support

import "math"

// Rules calculate with doubles, as they do in TypeScript, so no integer wraps around. As functions,
// these also keep the compiler from folding constants exactly, or fusing two operations into one.

func sumOf(a, b float64) float64 { return a + b }

func differenceOf(a, b float64) float64 { return a - b }

func productOf(a, b float64) float64 { return float64(a * b) }

func ratioOf(a, b float64) float64 { return a / b }

func negativeOf(a float64) float64 { return -a }

// quotientOf divides integers, towards zero. Dividing by zero gives zero.
func quotientOf(a, b float64) float64 {
	if b == 0 {
		return 0
	}
	return math.Trunc(a / b)
}

// remainderOf has the sign of a. Dividing by zero gives zero.
func remainderOf(a, b float64) float64 {
	if b == 0 {
		return 0
	}
	return math.Mod(a, b)
}

// clampToInt is for a whole number that an int64 may not hold.
func clampToInt(number float64) int64 { return int64(max(-1<<62, min(number, 1<<62))) }
