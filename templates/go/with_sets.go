package support

import (
	"crypto/sha256"
	"reflect"
	"strconv"
)

// A setCodec refuses equal items only where rules run.
type setCodec struct{ listCodec }

func setOf(item codec) codec { return setCodec{listCodec{item}} }

func (c setCodec) read(v *visitor, in node, target reflect.Value) {
	before := v.mismatches
	c.listCodec.read(v, in, target)
	if v.checksSince(before) {
		c.refuseRepeats(v, target)
	}
}

func (c setCodec) write(v *visitor, value reflect.Value) {
	before := v.mismatches
	c.listCodec.write(v, value)
	if v.checksSince(before) {
		c.refuseRepeats(v, value)
	}
}

// refuseRepeats compares items by their JSON, whose keys are always in one order. It keeps only a
// digest of each, since defaults can make that JSON far longer than the input.
func (c setCodec) refuseRepeats(v *visitor, items reflect.Value) {
	if items.Len() < 2 {
		return
	}
	firsts := map[[sha256.Size]byte]int{}
	writer := visitor{lenient: true, dropsMicroseconds: true}
	for i := 0; i < items.Len() && !v.isFull(); i++ {
		writer.out = writer.out[:0]
		writer.write(c.item, items.Index(i))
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
