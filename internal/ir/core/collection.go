package core

// A Collection is a typed.Collection for one type. Hosts call its functions, outside any step and with no machine.
type Collection struct {
	Type                        *Type
	Empty, Insert, Size, ToList *Func // all but ToList are nil unless Type is plain data
}

// Funcs gives the functions that there are.
func (c *Collection) Funcs() []*Func {
	if c.Insert == nil {
		return []*Func{c.ToList}
	}
	return []*Func{c.Empty, c.Insert, c.Size, c.ToList}
}

// IsMap reports whether t is the library's Map.
func (t *Type) IsMap() bool { return t.IsCollection() && t.Decl.Collection.Keyed }

// IsCollection reports whether t is the library's Map or Set.
func (t *Type) IsCollection() bool { return t.Kind == Data && t.Decl.Collection != nil }

// Entries gives the functions that a host calls: those that evaluate the Globals, those of the Collections, and the
// Makers of saved state.
func (p *Program) Entries() (funcs []*Func) {
	for _, g := range p.Globals {
		funcs = append(funcs, g.Init)
	}
	for _, c := range p.Collections {
		funcs = append(funcs, c.Funcs()...)
	}
	return append(funcs, p.Stored.Makers()...)
}

// MapOperands gives the Map that b searches, and the OpSeek that has done so already, if any. Both are nil unless b is an
// OpFind, an OpInsert or an OpRemove.
func (b *Bind) MapOperands() (searched, found *Var) {
	i := 1
	if b.Op == OpInsert {
		i = 2
	} else if b.Op != OpFind && b.Op != OpRemove {
		return nil, nil
	}
	if len(b.Args) > i+1 {
		found = b.Args[i+1]
	}
	return b.Args[i], found
}
