package support

import (
	"reflect"
	"slices"
)

// A unionReading chooses the member of an untagged union for one value.
type unionReading struct {
	union      *untaggedUnion
	v          *visitor
	in         node
	goType     reflect.Type
	candidates []int
}

// A memberTrial is what came of reading a value as one member.
type memberTrial struct {
	member     int
	value      reflect.Value
	mistakes   []mistake
	mismatches int
	pathBytes  int
	// rival names another member of an exclusive union that fits too.
	rival string
}

type trialKey struct {
	union   *untaggedUnion
	in      node
	lenient bool
}

func (r unionReading) best() memberTrial {
	if len(r.candidates) == 1 {
		return r.try(r.candidates[0])
	}
	v := r.v
	if v.trials == nil {
		v.trials = map[any]any{}
		defer func() { v.trials = nil }()
	}
	// A client lets an unknown enum value through only where no member fits as it is.
	if v.lenient {
		v.lenient = false
		exact := r.remembered()
		v.lenient = true
		if len(exact.mistakes) == 0 {
			return exact
		}
	}
	return r.remembered()
}

// remembered finds the member for an array or an object only once while an outer union tries its
// own. Otherwise each level of nesting would multiply the work.
func (r unionReading) remembered() memberTrial {
	switch r.in.(type) {
	case rawArray, rawObject:
	default:
		return r.closest()
	}
	key := trialKey{r.union, r.in, r.v.lenient}
	if known, ok := r.v.trials[key]; ok {
		return known.(memberTrial)
	}
	found := r.closest()
	r.v.budget.spend(1, reflect.TypeFor[trialKey]().Size()+reflect.TypeFor[memberTrial]().Size())
	if len(found.mistakes) > 0 {
		r.v.budget.spend(len(found.mistakes)+len(r.v.path), reflect.TypeFor[mistake]().Size())
	}
	r.v.trials[key] = found
	return found
}

// closest returns the first member that fits, or else the one with the fewest mistakes.
func (r unionReading) closest() memberTrial {
	best := r.try(r.candidates[0])
	for _, member := range r.candidates[1:] {
		fits := len(best.mistakes) == 0
		if fits && !(r.union.isExclusive && r.v.runsRules) {
			break
		}
		next := r.try(member)
		if fits && len(next.mistakes) == 0 {
			best.rival = r.union.members[member].name
			break
		}
		if len(next.mistakes) < len(best.mistakes) {
			best = next
		}
	}
	return best
}

// try reads the value as one member, and takes back the mistakes that this makes.
func (r unionReading) try(member int) memberTrial {
	v := r.v
	count, mismatches, pathBytes := len(v.mistakes), v.mismatches, v.pathBytes
	value := reflect.New(r.goType.Field(member).Type).Elem()
	v.read(r.union.members[member].codec, r.in, value)
	made := memberTrial{member, value, slices.Clone(v.mistakes[count:]), v.mismatches - mismatches, v.pathBytes - pathBytes, ""}
	v.mistakes, v.mismatches, v.pathBytes = v.mistakes[:count], mismatches, pathBytes
	return made
}

// keep makes the mistakes of a trial count after all.
func (t memberTrial) keep(v *visitor) {
	room := maxIssues - len(v.mistakes)
	v.mistakes = append(v.mistakes, t.mistakes[:min(len(t.mistakes), room)]...)
	v.mismatches += t.mismatches
	v.pathBytes += t.pathBytes
}
