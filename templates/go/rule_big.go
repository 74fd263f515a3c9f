package support

import "math/big"

// Rules calculate exactly with the integers that keep all 64 bits.

func bigOf[T integer](number T) *big.Int {
	if number < 0 {
		return big.NewInt(int64(number))
	}
	return new(big.Int).SetUint64(uint64(number))
}

func floatToBig(number float64) *big.Int {
	whole, _ := big.NewFloat(number).Int(nil)
	return whole
}

func bigToFloat(number *big.Int) float64 {
	rounded, _ := number.Float64()
	return rounded
}

func bigSumOf(a, b *big.Int) *big.Int { return new(big.Int).Add(a, b) }

func bigDifferenceOf(a, b *big.Int) *big.Int { return new(big.Int).Sub(a, b) }

func bigProductOf(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }

func bigNegativeOf(a *big.Int) *big.Int { return new(big.Int).Neg(a) }

// bigQuotientOf divides towards zero. Dividing by zero gives zero.
func bigQuotientOf(a, b *big.Int) *big.Int {
	if b.Sign() == 0 {
		return b
	}
	return new(big.Int).Quo(a, b)
}

// bigRemainderOf has the sign of a. Dividing by zero gives zero.
func bigRemainderOf(a, b *big.Int) *big.Int {
	if b.Sign() == 0 {
		return b
	}
	return new(big.Int).Rem(a, b)
}
