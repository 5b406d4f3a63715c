package wire

// Raw reads any one value, and gives its text without copying it.
func (r *Reader) Raw() []byte {
	start := r.Offset()
	if r.Skip(); r.Failed() {
		return nil
	}
	return r.data[start:r.pos]
}
