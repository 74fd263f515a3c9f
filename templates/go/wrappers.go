package support

type objectPointer[T any] interface {
	*T
	object
}

type objectCodec[T any, P objectPointer[T]] struct {
	alwaysSet[T]
	kind textKind
}

func structOf[T any, P objectPointer[T]]() codec[T] { return objectCodec[T, P]{kind: structText} }

func oneofOf[T any, P objectPointer[T]]() codec[T] { return objectCodec[T, P]{kind: jsonText} }

func (objectCodec[T, P]) zero() node { return jsonObject(nil) }

func (c objectCodec[T, P]) textForm() textForm { return jsonForm(c.kind, nil) }

func (objectCodec[T, P]) read(v *visitor, in node, target *T) { v.readObject(in, P(target)) }

func (objectCodec[T, P]) write(v *visitor, value *T) { v.writeObject(P(value)) }

type pointerCodec[T any] struct {
	codec[T]
}

func pointerTo[T any](c codec[T]) codec[*T] { return pointerCodec[T]{c} }

func (pointerCodec[T]) isUnset(value **T) bool { return *value == nil }

func (c pointerCodec[T]) read(v *visitor, in node, target **T) {
	*target = new(T)
	c.codec.read(v, in, *target)
}

func (c pointerCodec[T]) write(v *visitor, value **T) {
	if *value == nil {
		v.mismatch("is required")
	} else {
		c.codec.write(v, *value)
	}
}

type nullableCodec[T any] struct {
	codec[T]
}

// nullable is for an item or a response that may be null.
func nullable[T any](c codec[T]) codec[T] { return nullableCodec[T]{c} }

func (c nullableCodec[T]) read(v *visitor, in node, target *T) {
	if !isNullOrMissing(in) {
		c.codec.read(v, in, target)
	}
}

func (c nullableCodec[T]) write(v *visitor, value *T) {
	if c.isUnset(value) {
		v.writeText("null")
	} else {
		c.codec.write(v, value)
	}
}

type notNullCodec[T any] struct {
	codec[T]
}

// notNull is for a required field of type any, which by itself takes null.
func notNull[T any](c codec[T]) codec[T] { return notNullCodec[T]{c} }

func (c notNullCodec[T]) read(v *visitor, in node, target *T) {
	if isNullOrMissing(in) {
		v.expected(in, "is required")
	} else {
		c.codec.read(v, in, target)
	}
}

func (c notNullCodec[T]) write(v *visitor, value *T) {
	start := len(v.out)
	c.codec.write(v, value)
	if string(v.out[start:]) == "null" {
		v.mismatch("is required")
	}
}
