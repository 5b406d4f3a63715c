package doc

import (
	"fmt"
	"slices"
	"strings"

	"rizzo2go/front"
	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/std"
)

const prelude = "Prelude"

// A Module is the public part of one standard module.
type Module struct {
	Name    string
	Comment Comment
	Entries []Entry // in source order
}

// An Entry is one public value or type.
type Entry struct {
	Module      string // "" for what is built into the language
	Name        string
	Declaration string // as in the source, without a primitive's target or private constructors
	IsType      bool
	Comment     Comment

	others []string // more names that find it: its constructors, or the paper's symbol
}

// FullName gives the name as a program without imports writes it.
func (e Entry) FullName() string {
	if e.Module == "" || e.Module == prelude {
		return e.Name
	}
	return e.Module + "." + e.Name
}

// Load reads every standard module, the prelude first.
func Load() ([]Module, error) {
	var modules []Module
	for _, name := range std.Modules() {
		source, _ := std.Source(name)
		file, diagnostics := front.Parse(name+syntax.Extension, []byte(source))
		if len(diagnostics) > 0 {
			return nil, fmt.Errorf("the standard library is damaged: %s", diagnostics[0].Error())
		}
		module := Module{Name: name, Comment: ParseComment(file.Doc)}
		for _, decl := range file.Decls {
			if entry, ok := entryOf(decl); ok && !isPrivate(entry.Name) {
				entry.Module = name
				module.Entries = append(module.Entries, entry)
			}
		}
		if name == prelude {
			modules = slices.Insert(modules, 0, module)
		} else {
			modules = append(modules, module)
		}
	}
	return modules, nil
}

func isPrivate(name string) bool { return strings.HasPrefix(name, "_") }

func entryOf(decl syntax.Decl) (Entry, bool) {
	value := func(name syntax.Name, scheme syntax.Scheme, doc string) Entry {
		source := diag.Span{File: name.Span.File, Start: name.Span.Start, End: scheme.Type.At().End}
		declaration := strings.Join(strings.Fields(source.Text()), " ")
		return Entry{Name: name.Text, Declaration: declaration, Comment: ParseComment(doc)}
	}
	switch d := decl.(type) {
	case *syntax.Signature:
		return value(d.Name, d.Scheme, d.Doc), true
	case *syntax.Extern:
		return value(d.Name, d.Scheme, d.Doc), true
	case *syntax.Alias:
		return Entry{Name: d.Name.Text, Declaration: d.Span.Text(), IsType: true, Comment: ParseComment(d.Doc)}, true
	case *syntax.Data:
		return dataEntry(d), true
	}
	return Entry{}, false
}

func dataEntry(d *syntax.Data) Entry {
	entry := Entry{Name: d.Name.Text, Declaration: d.Span.Text(), IsType: true, Comment: ParseComment(d.Doc)}
	var public []string
	for _, ctor := range d.Ctors {
		if !isPrivate(ctor.Name.Text) {
			entry.others, public = append(entry.others, ctor.Name.Text), append(public, ctor.Span.Text())
		}
	}
	if len(public) < len(d.Ctors) {
		head, _, _ := strings.Cut(entry.Declaration, "=")
		if entry.Declaration = strings.TrimSpace(head); len(public) > 0 {
			entry.Declaration += " = " + strings.Join(public, " | ") + " | ..."
		}
	}
	return entry
}
