package folder

import "encoding/binary"

// AppendField appends some bytes, with their length in front.
func AppendField[T string | []byte](b []byte, field T) []byte {
	return append(binary.AppendUvarint(b, uint64(len(field))), field...)
}

// AppendInts appends numbers that Fields.Int reads.
func AppendInts(b []byte, numbers ...int64) []byte {
	for _, n := range numbers {
		b = binary.AppendVarint(b, n)
	}
	return b
}

// AppendBool appends what Fields.Bool reads.
func AppendBool(b []byte, is bool) []byte {
	if is {
		return AppendInts(b, 1)
	}
	return AppendInts(b, 0)
}

// Fields reads what was appended. After a fault it gives zeros, so a caller need only check at the end.
type Fields struct {
	Rest []byte
	Bad  bool
}

func (f *Fields) skip(size int) {
	if size <= 0 {
		f.Rest, f.Bad = nil, true
	} else {
		f.Rest = f.Rest[size:]
	}
}

// Int reads a number.
func (f *Fields) Int() int64 {
	n, size := binary.Varint(f.Rest)
	f.skip(size)
	return n
}

// Nat reads a number that must not be negative.
func (f *Fields) Nat() int64 {
	n := f.Int()
	if n < 0 {
		f.skip(0)
	}
	return max(n, 0)
}

// Bool reads a truth value.
func (f *Fields) Bool() bool { return f.Int() != 0 }

// Field reads some bytes, and does not copy them.
func (f *Fields) Field() (field []byte) {
	n, size := binary.Uvarint(f.Rest)
	if f.skip(size); n > uint64(len(f.Rest)) {
		f.skip(0)
		return nil
	}
	field, f.Rest = f.Rest[:n:n], f.Rest[n:]
	return field
}

// Text reads a field as a string.
func (f *Fields) Text() string { return string(f.Field()) }
