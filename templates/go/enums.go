package support

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// These bound what is remembered of the members that only a newer server knows.
const (
	maxForeignNames      = 1000
	maxForeignNameLength = 256
)

type enumMember struct {
	value int64
	name  string
}

// An enum knows its members. It is not generic, which would make each enum slow to compile.
type enum struct {
	members []enumMember
	names   map[int64]string
	values  map[string]int64

	// foreign are the unknown names that a client has read. They are numbered from beyond the
	// range of real members, so that a value of the enum can stand for one.
	foreign []string
	mu      sync.Mutex
}

func newEnum(members []enumMember) *enum {
	e := &enum{members: members, names: map[int64]string{}, values: map[string]int64{}}
	for _, m := range members {
		e.names[m.value] = m.name
		e.values[m.name] = m.value
	}
	return e
}

func (e *enum) has(value int64) bool {
	_, ok := e.names[value]
	return ok
}

func (e *enum) parse(name string) (int64, bool) {
	value, ok := e.values[name]
	return value, ok
}

// format returns the name of value, or else its number.
func (e *enum) format(value int64) string {
	if name, ok := e.nameOf(value); ok {
		return name
	}
	return strconv.FormatInt(value, 10)
}

func (e *enum) nameOf(value int64) (string, bool) {
	if value <= maxSafe {
		name, ok := e.names[value]
		return name, ok
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	if index := value - maxSafe - 1; index < int64(len(e.foreign)) {
		return e.foreign[index], true
	}
	return "", false
}

func (e *enum) adopt(name string) (int64, bool) {
	e.mu.Lock()
	defer e.mu.Unlock()
	index := slices.Index(e.foreign, name)
	if index < 0 {
		if len(e.foreign) >= maxForeignNames || len(name) > maxForeignNameLength {
			return 0, false
		}
		index = len(e.foreign)
		e.foreign = append(e.foreign, name)
	}
	return maxSafe + 1 + int64(index), true
}

func (e *enum) expectation(describe func(enumMember) string) string {
	choices := make([]string, len(e.members))
	for i, m := range e.members {
		choices[i] = describe(m)
	}
	return mustBeOneOf(choices)
}

func mustBeOneOf(choices []string) string {
	const mostListed = 20
	if len(choices) == 0 {
		return "must be a member of an enum that has none"
	}
	text := "must be one of " + strings.Join(choices[:min(len(choices), mostListed)], ", ")
	if len(choices) > mostListed {
		text += fmt.Sprintf(" and %d more", len(choices)-mostListed)
	}
	return text
}
