package freeze

import (
	"bytes"
	"encoding/json"
	"slices"

	"rizzo2go/internal/ir/typed"
)

// catalogueVersion is the format that docs/state.md describes, and that package rt/state reads.
const catalogueVersion = 1

type typeEntry struct {
	ID   string `json:"id"`
	Kind string `json:"kind"`
	Name string `json:"name"`
	Args []int  `json:"args,omitempty"`
}

type formEntry struct {
	ID      string         `json:"id"`
	Kind    typed.FormKind `json:"kind"`
	Name    string         `json:"name,omitempty"`
	Type    int            `json:"type"`
	Fields  []int          `json:"fields,omitempty"`
	Labels  []string       `json:"labels,omitempty"`
	Reaches []int          `json:"reaches,omitempty"`
	Root    bool           `json:"root,omitempty"`
}

func (s *survey) catalogue(p *typed.Program) []byte {
	file := struct {
		What    string      `json:"rizzo2go"`
		Version int         `json:"version"`
		Types   []typeEntry `json:"types"`
		Forms   []formEntry `json:"forms"`
	}{What: "catalogue", Version: catalogueVersion}
	for _, f := range s.stored.Forms {
		file.Forms = append(file.Forms, s.formEntry(f, p))
	}
	for i := 0; i < len(s.indexed.met); i++ { // the arguments of a type may be new to the list
		t := s.indexed.met[i]
		file.Types = append(file.Types, typeEntry{s.typeID(t), s.kindWord(t), t.String(), s.indices(t.Args)})
	}
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(file); err != nil {
		panic(err)
	}
	return bytes.TrimSpace(text.Bytes())
}

func (s *survey) indices(types []*typed.Type) (indices []int) {
	for _, t := range types {
		indices = append(indices, s.indexed.of(t))
	}
	return indices
}

func (s *survey) formEntry(f *typed.Form, p *typed.Program) formEntry {
	entry := formEntry{ID: s.ids[f.Index], Kind: f.Kind, Type: s.indexed.of(f.Type), Fields: s.indices(f.Fields)}
	if def := f.Code.Def; def != nil {
		entry.Name, entry.Root = qualified(def), slices.Contains(p.Roots(), def)
	}
	if c := f.Ctor; c != nil {
		entry.Name = c.Name
		for i := 0; c.Record && i < len(c.Fields); i++ {
			entry.Labels = append(entry.Labels, c.Fields[i].Name)
		}
	}
	for _, value := range f.Reaches {
		entry.Reaches = append(entry.Reaches, value.Index)
	}
	return entry
}

// kindWord tells apart the data types that have JSON of their own.
func (s *survey) kindWord(t *typed.Type) string {
	switch d := t.Data; {
	case d == s.Bool:
		return "bool"
	case d == s.List:
		return "list"
	case d == s.Maybe:
		return "maybe"
	case d != nil && d.Collection != nil && d.Collection.Keyed:
		return "map"
	case d != nil && d.Collection != nil:
		return "set"
	}
	return kindWords[t.Kind]
}
