package jsonl

import "rizzo2go/rt/wire"

// Numbers gives out the numbers of channels. It holds a channel until it is told to forget it, and its type for ever.
type Numbers struct {
	live    map[int64]Channel
	types   []*Type
	indexOf map[*Type]uint64
	earlier int64  // how many were given out before the run was restored
	typeOf  packed // by number - earlier - 1
}

// Add gives the next number to c.
func (ns *Numbers) Add(c Channel) int64 {
	if ns.indexOf == nil {
		ns.indexOf = map[*Type]uint64{}
	}
	index, known := ns.indexOf[c.Type()]
	if !known {
		index = uint64(len(ns.types))
		ns.indexOf[c.Type()] = index
		ns.types = append(ns.types, c.Type())
	}
	ns.typeOf.add(index)
	ns.Put(ns.Count(), c)
	return ns.Count()
}

// Count gives how many numbers have been given out.
func (ns *Numbers) Count() int64 { return ns.earlier + ns.typeOf.count }

// Resume goes on from an earlier run's Count. It must come before any Add.
func (ns *Numbers) Resume(count int64) { ns.earlier = count }

// Put gives a restored channel the number that it had.
func (ns *Numbers) Put(number int64, c Channel) {
	if ns.live == nil {
		ns.live = map[int64]Channel{}
	}
	ns.live[number] = c
}

// forgottenType stands for that of a channel which an earlier run numbered and which is gone. Saved state leaves such
// types out, since they grow with the history.
var forgottenType = &Type{Name: "anything", Kind: Unit, Check: (*wire.Reader).Skip}

// Forget lets go of a channel that the program can no longer reach. Events on its number are checked, and do nothing.
func (ns *Numbers) Forget(number int64) { delete(ns.live, number) }

// find gives the type for a number, or nil if it was never given out, and its channel unless that is forgotten.
func (ns *Numbers) find(number int64) (*Type, Channel) {
	switch c := ns.live[number]; {
	case c != nil:
		return c.Type(), c
	case number < 1 || number > ns.Count():
		return nil, nil
	case number <= ns.earlier:
		return forgottenType, nil
	}
	return ns.types[ns.typeOf.at(number-ns.earlier-1)], nil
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
