package support

import "reflect"

// soleMember returns which of a union's first count fields is not nil. Unless exactly one is, it
// records a mistake.
func soleMember(v *visitor, union reflect.Value, count int) (index int, ok bool) {
	found := 0
	for i := range count {
		if !union.Field(i).IsNil() {
			index = i
			found++
		}
	}
	if found != 1 {
		v.mismatch("must have exactly one member that is not nil")
	}
	return index, found == 1
}
