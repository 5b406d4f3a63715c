package jsonl

// Numbers gives out the numbers of channels. It holds a channel until it is told to forget it, and its type for ever.
type Numbers struct {
	live    map[int64]Channel
	types   []*Type
	indexOf map[*Type]uint64
	typeOf  packed // by number - 1
}

// Add gives the next number to c.
func (ns *Numbers) Add(c Channel) int64 {
	if ns.live == nil {
		ns.live, ns.indexOf = map[int64]Channel{}, map[*Type]uint64{}
	}
	index, known := ns.indexOf[c.Type()]
	if !known {
		index = uint64(len(ns.types))
		ns.indexOf[c.Type()] = index
		ns.types = append(ns.types, c.Type())
	}
	ns.typeOf.add(index)
	ns.live[ns.typeOf.count] = c
	return ns.typeOf.count
}

// Forget lets go of a channel that the program can no longer reach. Events on its number are checked, and do nothing.
func (ns *Numbers) Forget(number int64) { delete(ns.live, number) }

// find gives the type for a number, or nil if it was never given out, and its channel unless that is forgotten.
func (ns *Numbers) find(number int64) (*Type, Channel) {
	if number < 1 || number > ns.typeOf.count {
		return nil, nil
	}
	return ns.types[ns.typeOf.at(number-1)], ns.live[number]
}

// packed is a list of small integers, each in as few bits as the largest needs. A list of zeros takes no room.
type packed struct {
	words []uint64
	width int64 // 0 or a power of two, so that no item straddles two words
	count int64
}

func (p *packed) at(i int64) uint64 {
	if p.width == 0 {
		return 0
	}
	bit := i * p.width
	return p.words[bit/64] >> (bit % 64) & (1<<p.width - 1)
}

func (p *packed) add(v uint64) {
	for v>>p.width != 0 {
		wider := packed{width: max(1, 2*p.width)}
		for i := range p.count {
			wider.add(p.at(i))
		}
		*p = wider
	}
	if bit := p.count * p.width; p.width != 0 {
		if bit%64 == 0 {
			p.words = append(p.words, 0)
		}
		p.words[bit/64] |= v << (bit % 64)
	}
	p.count++
}
