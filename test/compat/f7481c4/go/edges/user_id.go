package edges

// UserID is a type of the user's own, which a go.type names.
type UserID string
