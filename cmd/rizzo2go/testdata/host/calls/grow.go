package calls

//go:generate rizzo2go gen calls.rizzo

// Grow is an extern that uses the generated types, which do not exist when gen first runs.
func Grow(f Figure) Figure {
	if s, ok := f.(Square); ok {
		return Square{s.Value + 1}
	}
	return f
}
