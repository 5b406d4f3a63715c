package labels

// MarshalText keeps Level in this package, and takes the place of the generated method.
func (l Level) MarshalText() ([]byte, error) { return []byte("level " + l.String()), nil }
