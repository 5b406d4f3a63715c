package state

import "encoding/binary"

// Retime appends a copy of an instance that an Engine wrote, with the clock at 0. It calls change for each pending timer, in
// the order of the instance, with the time to its deadline and its period or 0. The copy has the results in their place.
func (c *Catalogue) Retime(b, instance []byte, change func(wait, period int64) (int64, int64)) []byte {
	at, copied := clockSize, clockSize
	next := func() uint64 {
		n, size := binary.Uvarint(instance[at:])
		at += size
		return n
	}
	b = binary.LittleEndian.AppendUint64(b, 0)
	for next(); at < len(instance); {
		switch f := &c.forms[next()]; {
		case f.role == makesText:
			size := next()
			at += int(size)
		case f.role == makesSource && f.Kind == "timer":
			b = append(b, instance[copied:at]...)
			wait, size := binary.Varint(instance[at:])
			at += size
			wait, period := change(wait, int64(next()))
			b, copied = binary.AppendUvarint(binary.AppendVarint(b, wait), uint64(period)), at
		default:
			for _, t := range f.written {
				if c.types[t].layout == asFloat {
					at += 8
				} else {
					next()
				}
			}
		}
	}
	return append(b, instance[copied:]...)
}

// Clock gives the time of an instance that an Engine wrote.
func Clock(instance []byte) int64 { return int64(binary.LittleEndian.Uint64(instance)) }
