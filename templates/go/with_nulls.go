package support

// visitRequiredNullable visits a field in which nil is null, and which may have a default. It
// reports whether to check the field's rule now.
func visitRequiredNullable(v *visitor, key string, pointer any, c codec, fallback ...any) bool {
	f := nullableField(key, pointer, c, fallback)
	if v.source != nil {
		return v.source.member(key, c) != nil && v.visit(f)
	}
	if f.value.IsNil() {
		writeNullField(v, key)
		return false
	}
	return v.visit(f)
}

// nullableField is how a nullable field is visited while it is not null.
func nullableField(key string, pointer any, c codec, fallback []any) field {
	if len(fallback) > 0 {
		return field{key, placeOf(pointer), c, absenceAsDefault, fallback[0]}
	}
	return field{key, placeOf(pointer), c, absenceRefused, nil}
}

func writeNullField(v *visitor, key string) { v.orNull(key, new(any), anyType) }
