package support

import "reflect"

// A budget is the memory that reading may still take for structs, lists and maps. Without one, a
// small input could fill the heap, since {} stands for a whole struct of zero values.
type budget struct{ bytes int64 }

func (b *budget) isSpent() bool { return b != nil && b.bytes < 0 }

// spend reports whether count values of this size may be built. With no budget, they may.
func (b *budget) spend(count int, size uintptr) bool {
	if b != nil {
		b.bytes -= int64(count) * int64(size)
	}
	return !b.isSpent()
}

// spendOnMap follows how Go lays out a map: a header, and slots that come eight or more at a time.
func (b *budget) spendOnMap(entries int, mapType reflect.Type) bool {
	const headerSize, fewestSlots, largestInSlot, pointerSize = 48, 8, 128, 8
	if entries == 0 {
		return b.spend(1, headerSize)
	}
	inSlot, outside := mapType.Elem().Size(), uintptr(0)
	if inSlot > largestInSlot {
		inSlot, outside = pointerSize, inSlot
	}
	slots := fewestSlots
	if entries > fewestSlots {
		slots = entries * 3 / 2
	}
	return b.spend(1, headerSize) && b.spend(slots, mapType.Key().Size()+inSlot) && b.spend(entries, outside)
}
