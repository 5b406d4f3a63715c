package secrets

//go:generate rizzo2go gen secrets.rizzo

// These would be declared twice if the generated file exported what is private.
type (
	Tip    struct{}
	Branch struct{}
	Inner  struct{}
	Sealed struct{}
)
