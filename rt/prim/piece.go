package prim

import (
	"math/bits"
	"strings"
)

// A Go string holds all of the buffer that it was cut from, and does not say how large that is. So strings keep to an
// invariant: each has the same size class as its buffer. A class is all lengths up to maxShort, or else those between
// two powers of two. A string therefore holds at most maxShort bytes or twice its own, however often it has been cut,
// and a loop that shortens one bit by bit copies it only each time that it has halved.
const maxShort = 1<<8 - 1

// Short reports whether each piece of text holds all of it. Then one piece may as well hold the others.
func Short(text string) bool { return len(text) <= maxShort }

func sizeClass(text string) int { return bits.Len(uint(len(text) | maxShort)) }

// piece gives part, which was cut from whole, in a buffer of its own class.
func piece(whole, part string) string {
	if sizeClass(part) == sizeClass(whole) {
		return part
	}
	return strings.Clone(part)
}

// pieces is piece for each of parts, which it overwrites.
func pieces(whole string, parts []string) []string {
	if len(whole) > maxShort {
		repack(whole, parts)
	}
	return parts
}

// repack lets short neighbours share one short buffer, which saves an allocation for each.
func repack(whole string, parts []string) {
	for len(parts) > 0 {
		n, size := 0, 0
		for ; n < len(parts) && size+len(parts[n]) <= maxShort; n++ {
			size += len(parts[n])
		}
		if n == 0 {
			parts[0], parts = piece(whole, parts[0]), parts[1:]
			continue
		}
		var buffer strings.Builder
		buffer.Grow(size)
		for i, part := range parts[:n] {
			buffer.WriteString(part)
			parts[i] = buffer.String()[buffer.Len()-len(part):]
		}
		parts = parts[n:]
	}
}
