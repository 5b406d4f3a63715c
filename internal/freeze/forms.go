package freeze

import (
	"maps"
	"slices"

	"rizzo2go/internal/graph"
	"rizzo2go/internal/ir/typed"
)

// A survey finds the forms that a frozen program can store: those that make a type which a stored value can hold.
type survey struct {
	*freezer
	*hasher
	stored   *typed.Stored
	mentions map[*typed.Def][]*typed.Def

	makers  map[*typed.Type][]*typed.Form // what the program's text can make, other than data
	known   map[maker]bool
	ids     []string // of each form
	byID    map[string]*typed.Form
	indexed numbering[*typed.Type]
}

type maker struct {
	kind   typed.FormKind
	typ    *typed.Type
	code   typed.Code
	fields string
}

func (z *freezer) describe(p *typed.Program, values, functions []*typed.Def) *typed.Stored {
	defs := slices.Concat(values, functions)
	s := &survey{
		freezer: z, stored: &typed.Stored{Codes: map[typed.Code]*typed.Form{}, Timed: z.source.UsesTime()}, mentions: mentionsOf(defs),
		makers: map[*typed.Type][]*typed.Form{}, known: map[maker]bool{}, byID: map[string]*typed.Form{},
	}
	s.hasher = newHasher(z.storedValues(p, values, s.mentions))
	s.hashDefs(defs, s.mentions)
	for _, def := range defs {
		s.findMakers(&def.Body)
	}

	s.add(&typed.Form{Kind: typed.FormText, Type: s.of(typed.KindString)})
	for _, input := range p.Inputs {
		s.add(&typed.Form{Kind: typed.FormInput, Type: z.top.typeOf(input.Type), Code: typed.Code{Def: input}})
	}
	for _, value := range values {
		f := &typed.Form{Kind: typed.FormValue, Type: value.Type, Fields: []*typed.Type{value.Type}, Code: typed.Code{Def: value}}
		if slices.ContainsFunc(p.Outputs, func(o *typed.Output) bool { return o.Follower == value }) {
			f.Kind = typed.FormOutput
		}
		if s.hasher.stored[value] {
			s.add(f)
		}
	}
	for i := 0; i < len(s.indexed.met); i++ {
		s.addFormsOf(s.indexed.met[i])
	}
	s.findReaches(defs)
	s.stored.Catalogue = s.catalogue(p)
	return s.stored
}

func (s *survey) offer(f typed.Form) {
	if key := (maker{f.Kind, f.Type, f.Code, keyOf(f.Fields)}); !s.known[key] {
		s.known[key], s.makers[f.Type] = true, append(s.makers[f.Type], &f)
	}
}

var laterKinds = map[typed.Op]typed.FormKind{
	typed.OpWait: typed.FormWait, typed.OpWatch: typed.FormWatch, typed.OpSelect: typed.FormSelect,
}

func (s *survey) findMakers(at *typed.Expr) {
	switch e := (*at).(type) {
	case *typed.Var:
		s.mentioned(e, 0)
	case *typed.Apply:
		if v, ok := e.Func.(*typed.Var); ok {
			s.mentioned(v, len(e.Args))
			for i := range e.Args {
				s.findMakers(&e.Args[i])
			}
			return
		}
	case *typed.Delay:
		s.offer(suspension(typed.FormDelay, e.Type, e))
	case *typed.Prim:
		if e.Op == typed.OpApplyLater {
			f := suspension(typed.FormThen, e.Type, e.Args[0].(*typed.Delay))
			f.Fields = append(f.Fields, e.Args[1].At().Type)
			s.offer(f)
			s.findMakers(&e.Args[1])
			return
		} else if kind, ok := laterKinds[e.Op]; ok {
			s.offer(typed.Form{Kind: kind, Type: e.Type, Fields: typesOf(e.Args)})
		}
	}
	typed.Parts(*at, s.findMakers)
}

func typesOf(exprs []typed.Expr) (types []*typed.Type) {
	for _, e := range exprs {
		types = append(types, e.At().Type)
	}
	return types
}

func suspension(kind typed.FormKind, t *typed.Type, d *typed.Delay) typed.Form {
	def, args := typed.Suspended(d.Body)
	code := typed.Code{Def: def, Held: len(args)}
	return typed.Form{Kind: kind, Type: t, Fields: heldTypes(code), Code: code, Body: d.Body}
}

func heldTypes(code typed.Code) (held []*typed.Type) {
	params, _ := split(code.Def.Type, code.Held)
	for i, t := range params {
		if !code.Def.Body.(*typed.Lambda).Ignores(i) {
			held = append(held, t)
		}
	}
	return held
}

// mentioned offers what a name can make when it is given some arguments.
func (s *survey) mentioned(v *typed.Var, given int) {
	nat := s.of(typed.KindNat)
	switch timer := s.of(typed.KindChan, nat); {
	case s.functionOf[v.Def] != nil:
		for held := given; held < len(v.Def.Body.(*typed.Lambda).Clauses[0].Patterns); held++ {
			code := typed.Code{Def: v.Def, Held: held}
			_, rest := split(v.Def.Type, held)
			s.offer(typed.Form{Kind: typed.FormClosure, Type: rest, Fields: heldTypes(code), Code: code})
		}
	case isBuiltin(v.Def, "Note"):
		cell := v.Type.Args[0]
		s.offer(typed.Form{Kind: typed.FormCell, Type: cell, Fields: cell.Args})
	case isBuiltin(v.Def, "Gather"):
		params, collection := split(v.Type, -1)
		given, member := split(params[1], 2)
		key, port := given[0], given[1]
		members := s.data(s.List, s.of(typed.KindTuple, port, member))
		s.offer(typed.Form{Kind: typed.FormPort, Type: port, Fields: []*typed.Type{params[4], key, port.Args[0]}})
		s.offer(typed.Form{Kind: typed.FormCollection, Type: collection, Fields: append(params, members, collection.Args[0])})
	case isBuiltin(v.Def, "Once"), isBuiltin(v.Def, "Every"):
		s.offer(typed.Form{Kind: typed.FormWait, Type: s.of(typed.KindLater, nat), Fields: []*typed.Type{timer}})
		s.offer(typed.Form{Kind: typed.FormTimer, Type: timer, Fields: []*typed.Type{s.of(typed.KindInt), nat}})
		s.offer(typed.Form{Kind: typed.FormStopped, Type: timer})
	}
}

func (s *survey) addFormsOf(t *typed.Type) {
	add := func(kind typed.FormKind, fields ...*typed.Type) {
		s.add(&typed.Form{Kind: kind, Type: t, Fields: fields})
	}
	switch t.Kind {
	case typed.KindSig:
		add(typed.FormSignal, t.Args[0], s.of(typed.KindLater, t))
	case typed.KindChan:
		add(typed.FormChannel, s.of(typed.KindNat))
	case typed.KindLater:
		if add(typed.FormNever); t.Args[0].Kind == typed.KindSig {
			add(typed.FormTail, t.Args[0])
		}
	}
	for _, c := range ctors(t) {
		s.add(&typed.Form{Kind: typed.FormCtor, Type: t, Fields: s.fields(t, c), Ctor: c})
	}
	for _, f := range s.makers[t] {
		s.add(f)
	}
}

// add gives a form its place, unless an equal one has one, and notes the types that it holds.
func (s *survey) add(f *typed.Form) {
	words := []any{f.Kind, s.typeID(f.Type)}
	switch {
	case f.Ctor != nil:
		words = append(words, f.Ctor.Index)
	case f.Kind == typed.FormInput:
		words = append(words, f.Code.Def.Name)
	case f.Kind == typed.FormPort, f.Kind == typed.FormCollection:
		for _, field := range f.Fields {
			words = append(words, s.typeID(field))
		}
	case f.Code.Def != nil:
		words = append(words, s.defIDs[f.Code.Def], f.Code.Held)
	}
	id := digestOf(words...)
	if s.byID[id] == nil {
		f.Index, s.byID[id] = len(s.ids), f
		s.ids, s.stored.Forms = append(s.ids, id), append(s.stored.Forms, f)
		s.indexed.of(f.Type)
		for _, field := range f.Fields {
			s.indexed.of(field)
		}
	}
	if f.Code.Def != nil {
		s.stored.Codes[f.Code] = s.byID[id]
	}
}

// findReaches follows mentions through functions. A value that is not stored reaches none that is.
func (s *survey) findReaches(defs []*typed.Def) {
	reaches := map[*typed.Def]map[int]bool{}
	for _, group := range graph.ComponentsFrom(defs, func(d *typed.Def) []*typed.Def { return s.mentions[d] }) {
		found := map[int]bool{}
		for _, def := range group {
			for _, d := range s.mentions[def] {
				if s.hasher.stored[d] {
					found[s.stored.Codes[typed.Code{Def: d}].Index] = true
				} else {
					maps.Copy(found, reaches[d])
				}
			}
			reaches[def] = found
		}
	}
	for _, f := range s.stored.Forms {
		for _, index := range slices.Sorted(maps.Keys(reaches[f.Code.Def])) {
			f.Reaches = append(f.Reaches, s.stored.Forms[index])
		}
	}
}
