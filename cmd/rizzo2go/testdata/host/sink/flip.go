package sink

// The generated file must not import these under their usual names.
type (
	context struct{}
	iter    struct{}
	rizzo   struct{}
	rt      struct{}
	foreign struct{}
)

// Keyed is older than the generated type of this name.
type Keyed struct{}

func Flip(l Level) Level { return High - l }
