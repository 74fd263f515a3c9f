package support

import (
	"encoding/json"
	"reflect"
)

// Nullable is absent, null or a value. Its zero value is absent.
type Nullable[T any] struct {
	value T
	state nullState
}

type nullState uint8

const (
	stateAbsent nullState = iota
	stateNull
	stateValue
)

// NullableOf returns a [Nullable] that holds value.
func NullableOf[T any](value T) Nullable[T] { return Nullable[T]{value, stateValue} }

// Null returns a [Nullable] that is null.
func Null[T any]() Nullable[T] { return Nullable[T]{state: stateNull} }

// Get returns the value, and whether there is one.
func (n Nullable[T]) Get() (T, bool) { return n.value, n.hasValue() }

// IsNull reports whether n is null.
func (n Nullable[T]) IsNull() bool { return n.state == stateNull }

// IsZero reports whether n is absent.
func (n Nullable[T]) IsZero() bool { return n.state == stateAbsent }

// MarshalJSON writes the value, or else null.
func (n Nullable[T]) MarshalJSON() ([]byte, error) {
	if !n.hasValue() {
		return []byte("null"), nil
	}
	return json.Marshal(n.value)
}

// UnmarshalJSON reads null or a value.
func (n *Nullable[T]) UnmarshalJSON(text []byte) error {
	var value *T
	if err := json.Unmarshal(text, &value); err != nil {
		return err
	}
	*n = Null[T]()
	if value != nil {
		*n = NullableOf(*value)
	}
	return nil
}

func (n Nullable[T]) hasValue() bool { return n.state == stateValue }

func (n *Nullable[T]) place() (state *nullState, value any) { return &n.state, &n.value }

// fill returns a pointer to the value, which counts from now on.
func (n *Nullable[T]) fill() any {
	n.state = stateValue
	return &n.value
}

type nullablePlace interface {
	place() (state *nullState, value any)
}

// visitNullable visits a field that has three states, and may have a default. It reports whether to
// check the field's rule now.
func visitNullable(v *visitor, key string, target nullablePlace, c codec, fallback ...any) bool {
	state, pointer := target.place()
	f := nullableField(key, pointer, c, fallback)
	if v.source != nil {
		switch in := v.source.member(key, c); {
		case in == nil:
			*state = stateNull
		case !isNullOrMissing(in) || f.fallback != nil:
			*state = stateValue
		}
		return *state == stateValue && v.visit(f)
	}

	if *state == stateAbsent {
		if f.fallback == nil {
			return false
		}
		// Where rules run, the struct is a copy already.
		if v.runsRules {
			*state = stateValue
		} else {
			f.value = reflect.New(f.value.Type()).Elem()
		}
		new(visitor).readField(f, missing{})
	} else if *state == stateNull || f.value.Kind() == reflect.Pointer && f.value.IsNil() {
		if v.runsRules {
			*state = stateNull
		}
		writeNullField(v, key)
		return false
	}
	return v.visit(f)
}
