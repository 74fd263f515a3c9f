package support

import (
	"crypto/sha256"
	"reflect"
	"strconv"
)

func setOf(item codec) codec {
	return ruledCodec{listOf(item), func(v *visitor, items reflect.Value) { refuseRepeats(v, item, items) }}
}

// refuseRepeats compares items by their JSON, whose keys are always in one order. It keeps only a
// digest of each, since defaults can make that JSON far longer than the input.
func refuseRepeats(v *visitor, item codec, items reflect.Value) {
	if items.Len() < 2 {
		return
	}
	firsts := map[[sha256.Size]byte]int{}
	writer := visitor{lenient: true, dropsMicroseconds: true}
	for i := 0; i < items.Len() && !v.isFull(); i++ {
		writer.out = writer.out[:0]
		writer.write(item, items.Index(i))
		if writer.mismatches > 0 {
			// Files have no JSON, and no two are equal.
			return
		}
		digest := sha256.Sum256(writer.out)
		if first, isRepeat := firsts[digest]; isRepeat {
			v.pushIndex(i)
			v.refuseValue("is the same as item " + strconv.Itoa(first))
			v.pop()
		} else {
			firsts[digest] = i
		}
	}
}
