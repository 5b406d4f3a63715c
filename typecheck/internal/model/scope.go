package model

import (
	"maps"
	"slices"
	"strings"

	"rizzo2go/internal/ir/names"
)

// A Space is a kind of name that cannot clash with the other kind.
type Space int

const (
	ValueSpace Space = iota // values and constructors
	TypeSpace
	Spaces
)

// A Scope holds the top-level names that one module can use.
type Scope struct {
	Own      [Spaces]map[string]*Symbol
	Imported [Spaces]map[string][]*Symbol
	Prelude  *Scope // nil in the prelude itself
	builtin  *Builtins
	Modules  map[string]*Module     // by qualifier; nil for one that could not be loaded
	Records  map[string][]*DataType // by field name
	Self     *Symbol
	// Incomplete is set when an import of all names failed, so that any name might have come from it.
	Incomplete bool
}

// NewScope gives a scope with only the built-in names.
func NewScope(b *Builtins) *Scope {
	return &Scope{
		Own:      [Spaces]map[string]*Symbol{{}, {}},
		Imported: [Spaces]map[string][]*Symbol{{}, {}},
		builtin:  b,
		Modules:  map[string]*Module{},
		Records:  map[string][]*DataType{},
	}
}

// IsPrivate reports whether a name can only be used in its own file.
func IsPrivate(name string) bool { return strings.HasPrefix(name, "_") }

// Public gives what other modules can reach by a name, or nil. s may be nil.
func (s *Scope) Public(in Space, name string) *Symbol {
	if s == nil || IsPrivate(name) {
		return nil
	}
	return s.Own[in][name]
}

// Lookup gives what an unqualified name may mean: more than one symbol if imports clash.
func (s *Scope) Lookup(in Space, name string) []*Symbol {
	if found := s.Own[in][name]; found != nil {
		return []*Symbol{found}
	}
	if found := s.Imported[in][name]; found != nil {
		return found
	}
	if found := s.Prelude.Public(in, name); found != nil {
		return []*Symbol{found}
	}
	if found := s.builtin.Names[in][name]; found != nil {
		return []*Symbol{found}
	}
	return nil
}

// Ctors gives the constructors that a name may mean, looking past any value that shadows them.
func (s *Scope) Ctors(name string) []*Symbol {
	layers := [][]*Symbol{
		{s.Own[ValueSpace][name]}, s.Imported[ValueSpace][name],
		{s.Prelude.Public(ValueSpace, name)}, {s.builtin.Names[ValueSpace][name]},
	}
	for _, layer := range layers {
		var found []*Symbol
		for _, symbol := range layer {
			if symbol != nil && symbol.Kind == names.CtorSymbol {
				found = append(found, symbol)
			}
		}
		if found != nil {
			return found
		}
	}
	return nil
}

// PublicNames lists the names that Public finds, in alphabetical order.
func (s *Scope) PublicNames(in Space) []string {
	if s == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(s.Own[in])), IsPrivate)
}

// Names lists every name that lookup finds, in alphabetical order.
func (s *Scope) Names(in Space) []string {
	names := s.Prelude.PublicNames(in)
	names = slices.AppendSeq(names, maps.Keys(s.Own[in]))
	names = slices.AppendSeq(names, maps.Keys(s.Imported[in]))
	names = slices.AppendSeq(names, maps.Keys(s.builtin.Names[in]))
	slices.Sort(names)
	return slices.Compact(names)
}

// visible lists the top-level values, constructors and types that the module can name without a qualifier.
func (m *Module) visible() []*Symbol {
	var symbols []*Symbol
	for in := range Spaces {
		for _, name := range m.Scope.Names(in) {
			symbols = append(symbols, m.Scope.Lookup(in, name)...)
		}
	}
	return symbols
}

// Qualifier gives a name by which the scope knows a module, or else the module's label.
func (s *Scope) Qualifier(m *Module) string {
	for _, name := range slices.Sorted(maps.Keys(s.Modules)) {
		if s.Modules[name] == m {
			return name
		}
	}
	return m.Label
}

// AddImport makes a symbol available unqualified, and a type's constructors with it.
func (s *Scope) AddImport(symbol *Symbol) {
	imported := s.Imported[symbol.Space()]
	if !slices.Contains(imported[symbol.Name], symbol) {
		imported[symbol.Name] = append(imported[symbol.Name], symbol)
	}
	if symbol.Kind == names.TypeSymbol {
		for _, ctor := range symbol.Members {
			s.AddImport(ctor)
		}
	}
}

// AddRecords lets the fields of d be looked up by name.
func (s *Scope) AddRecords(d *DataType) {
	for _, ctor := range d.Constructors {
		for _, field := range ctor.Members {
			if known := s.Records[field.Name]; len(known) == 0 || known[len(known)-1] != d {
				s.Records[field.Name] = append(known, d)
			}
		}
	}
}
