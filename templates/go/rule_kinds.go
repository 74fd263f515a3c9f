package support

// Instantiating one of these stops the build if a type that go.type names is of another kind.

func mustBeBool[T ~bool]() {}

func mustBeInt[T integer]() {}

func mustBeFloat[T ~float32 | ~float64]() {}

func mustBeString[T ~string]() {}

func mustBeBytes[T ~[]byte]() {}
