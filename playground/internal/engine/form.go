package engine

import (
	"slices"

	"rizzo2go/internal/interp"
	"rizzo2go/internal/ir/typed"
)

// An Input is a declared channel, with the controls that make its values.
type Input struct {
	Name string `json:"name"`
	Form Form   `json:"form"`
}

// A Form describes the controls for a type, and so how the protocol writes what they hold.
type Form struct {
	// Kind is unit, bool, int, nat, float, char, text, list, maybe, tuple, record or choice. It is json for a value that
	// is typed in as JSON, and opaque for one that cannot be sent.
	Kind string `json:"kind"`
	Type string `json:"type,omitempty"`
	// Name is that of a record's field, or of a choice's constructor.
	Name string `json:"name,omitempty"`
	// Parts are the one element, the components, the fields, or for each constructor its fields as a tuple or a record.
	Parts  []Form `json:"parts,omitempty"`
	Sample string `json:"sample,omitempty"` // the JSON to start from
}

var scalarKinds = map[typed.Kind]string{
	typed.KindUnit: "unit", typed.KindInt: "int", typed.KindNat: "nat", typed.KindFloat: "float",
	typed.KindChar: "char", typed.KindString: "text",
}

// maxControls bounds the form of one input, since a type can be exponentially larger than its declaration.
const maxControls = 200

func inputsOf(p *typed.Program) []Input {
	inputs := []Input{}
	for _, d := range p.Inputs {
		maker := formMaker{types: p.Builtins}
		inputs = append(inputs, Input{d.Name, maker.form(d.Type.Args[0], nil)})
	}
	return inputs
}

type formMaker struct {
	types typed.Builtins
	made  int
}

// form describes t, which is a part of the data types around.
func (m *formMaker) form(t *typed.Type, around []*typed.Data) Form {
	f := Form{Kind: scalarKinds[t.Kind], Type: t.String()}
	switch m.made++; {
	case f.Kind != "":
	case t.Kind != typed.KindTuple && t.Kind != typed.KindData:
		f.Kind = "opaque"
	case t.Data == m.types.Bool:
		f.Kind = "bool"
	case m.made > maxControls || slices.Contains(around, t.Data):
		f.Kind = "json"
	case t.Kind == typed.KindTuple:
		f.Kind, f.Parts = "tuple", m.forms(t.Args, around)
	case t.Data == m.types.List:
		f.Kind, f.Parts = "list", m.forms(t.Args, around)
	case t.Data == m.types.Maybe && !interp.Nullable(t.Args[0], m.types):
		f.Kind, f.Parts = "maybe", m.forms(t.Args, around)
	case t.Data == m.types.Maybe:
		f.Kind, f.Sample = "json", "null"
	case t.Data.Collection != nil && t.Data.Collection.Keyed:
		f.Kind, f.Sample = "json", "{}"
	case t.Data.Collection != nil:
		f.Kind, f.Parts = "list", m.forms(t.Args, around)
	case len(t.Data.Ctors) == 0:
		f.Kind = "opaque"
	case len(t.Data.Ctors) == 1 && t.Data.Ctors[0].Record:
		f.Kind, f.Parts = "record", m.fields(t, t.Data.Ctors[0], around).Parts
	default:
		f.Kind = "choice"
		for _, ctor := range t.Data.Ctors {
			f.Parts = append(f.Parts, m.fields(t, ctor, around))
		}
	}
	return f
}

func (m *formMaker) forms(types []*typed.Type, around []*typed.Data) (forms []Form) {
	for _, t := range types {
		forms = append(forms, m.form(t, around))
	}
	return forms
}

func (m *formMaker) fields(t *typed.Type, ctor *typed.Ctor, around []*typed.Data) Form {
	f := Form{Kind: "tuple", Name: ctor.Name, Parts: m.forms(interp.FieldTypes(t, ctor), append(slices.Clip(around), t.Data))}
	if ctor.Record {
		f.Kind = "record"
		for i, field := range ctor.Fields {
			f.Parts[i].Name = field.Name
		}
	}
	return f
}
