package support

import "strconv"

// An object is a struct or a oneof of the IDL. Its visit method names each field once, with its
// type, presence and rule, and the visitor reads, writes or validates the field.
type object interface {
	visit(v *visitor)
}

// A source holds the members of an object that is being read.
type source interface {
	member(key string, of codec) node
	// jsonMembers returns all that came as the members of a JSON object.
	jsonMembers() jsonObject
}

type jsonObject map[string]any

func (o jsonObject) member(key string, _ codec) node {
	if found, ok := o[key]; ok {
		return found
	}
	return missing{}
}

func (o jsonObject) jsonMembers() jsonObject { return o }

// A tagPlace is the key of a union's tag, and the length of the path to it.
type tagPlace struct {
	key   string
	depth int
}

// A step leads to a member, or with an index that is not negative, to an item.
type step struct {
	key   string
	index int
}

// A visitor is the state of one pass over a value: where it is, and what was wrong so far.
type visitor struct {
	// source is the object being read. While writing it is nil.
	source source
	// out is the JSON written so far.
	out []byte
	// runsRules is whether rules are checked, and not only types.
	runsRules bool
	// lenient lets unknown enum members and oneof tags through, as a client must.
	lenient bool
	// refusesNull is whether null is a mistake in a field where it would read as absent.
	refusesNull bool
	// dropsMicroseconds writes times as they are compared: to the millisecond.
	dropsMicroseconds bool
	// budget bounds what reading builds. Only a server has one.
	budget *budget
	// divert may take a field of the outermost object out of the JSON, to send it elsewhere.
	divert func(field writtenField) bool
	// isSupplied may excuse a required field of the outermost object that has its zero value.
	isSupplied func(key string) bool
	// files are those that were written, for whoever diverts their fields.
	files []any
	// tag is that of the innermost tagged union.
	tag tagPlace
	// trials holds what untagged unions have found, while the outermost one tries its members.
	trials map[any]any

	path       []step
	mistakes   []mistake
	mismatches int
	// pathBytes is the length of all keys in the mistakes.
	pathBytes int
}

type writtenField struct {
	key  string
	json []byte
	// isImplied is whether a reader would fill in this very value if the field were left out.
	isImplied bool
}

func (v *visitor) pushKey(key string) { v.path = append(v.path, step{key, -1}) }

func (v *visitor) pushIndex(index int) { v.path = append(v.path, step{index: index}) }

func (v *visitor) pop() { v.path = v.path[:len(v.path)-1] }

// canDescend reports whether an object or a list may start here. It also ends a cyclic value.
func (v *visitor) canDescend() bool {
	if len(v.path) >= maxDepth {
		v.mismatchAs(codeLimit, tooDeep)
	}
	return len(v.path) < maxDepth && !v.isFull()
}

// isFull reports whether so much is wrong that going on would tell no more.
func (v *visitor) isFull() bool {
	return len(v.mistakes) >= maxIssues || v.pathBytes > maxPathBytes || v.budget.isSpent()
}

// mismatch records that the value at hand does not fit its type.
func (v *visitor) mismatch(detail string) { v.mismatchAs(codeType, detail) }

func (v *visitor) mismatchAs(code, detail string) {
	v.mismatches++
	v.record(code, detail)
}

// expected is mismatch for a value that was read, and says so if there was none.
func (v *visitor) expected(in node, expectation string) {
	switch in := in.(type) {
	case missing:
		v.mismatchAs(codeRequired, "is required")
	case nil:
		v.mismatchAs(codeRequired, "must not be null")
	case unreadable:
		v.mismatchAs(in.code(codeType), string(in))
	default:
		v.mismatch(expectation)
	}
}

// refuse records that a field of the object at hand breaks its rule.
func (v *visitor) refuse(key, detail string) {
	v.pushKey(key)
	v.refuseValue(detail)
	v.pop()
}

// refuseValue records that the value at hand breaks its rule.
func (v *visitor) refuseValue(detail string) { v.record(codeRule, detail) }

// checksSince reports whether to check a rule now. It never is after a new mismatch.
func (v *visitor) checksSince(mismatches int) bool {
	return v.runsRules && v.mismatches == mismatches && !v.isFull()
}

func (v *visitor) record(code, detail string) {
	if v.isFull() {
		return
	}
	path := make([]string, len(v.path))
	for i, s := range v.path {
		path[i] = s.key
		if s.index >= 0 {
			path[i] = strconv.Itoa(s.index)
		}
		v.pathBytes += len(path[i])
	}
	v.mistakes = append(v.mistakes, mistake{path, detail, code})
}

func (v *visitor) readObject(in node, x object) {
	if members, ok := membersOf(in); ok {
		in = members
	}
	inner, ok := in.(source)
	if !ok {
		v.expected(in, "must be an object")
	} else if v.canDescend() {
		outer := v.source
		v.source = inner
		x.visit(v)
		v.source = outer
	}
}

func (v *visitor) writeObject(x object) {
	if v.canDescend() {
		v.out = append(v.out, '{')
		x.visit(v)
		v.out = append(v.out, '}')
	}
}

// writeKey starts a member of an object.
func (v *visitor) writeKey(key string) {
	if v.out[len(v.out)-1] != '{' {
		v.out = append(v.out, ',')
	}
	v.out = append(appendString(v.out, key), ':')
}

func (v *visitor) writeText(text string) { v.out = append(v.out, text...) }

func (v *visitor) written() ([]byte, error) {
	if len(v.mistakes) > 0 {
		return nil, &EncodeError{toIssues(v.mistakes)}
	}
	return v.out, nil
}

func (v *visitor) readError() error {
	if len(v.mistakes) > 0 {
		return &DecodeError{toIssues(v.mistakes)}
	}
	return nil
}
