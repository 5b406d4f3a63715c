package goapi

import (
	"crypto/sha256"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/dave/jennifer/jen"

	"rizzo2go/codegen/internal/emit"
	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/core"
	"rizzo2go/internal/ir/typed"
)

// A home is a Go package that programs share. It declares all the data types of one module, or the built-in ones, or one
// size of tuple, and a program's package has aliases for those that it exposes.
//
// What it holds depends on that module and its imports alone, so every program writes the same bytes. It imports only the
// runtime and the homes of those imports, so there is no cycle.
type home struct {
	homeKey
	folder, name string
	names        *publicNames
}

type homeKey struct {
	file  *diag.File // nil for tuples and the built-in types
	tuple int
}

// homes holds those that have been asked for.
type homes map[homeKey]*home

// Shared writes each home that the program's package imports, directly or not, by its folder.
func Shared(prog *core.Program, opts emit.Options) (map[string][]byte, error) {
	program := newGenerator(emit.NewGenerator(prog, opts))
	program.writeTypes()
	files := map[string][]byte{}
	for len(files) < len(program.homes) {
		for _, h := range program.homes {
			if files[h.folder] != nil {
				continue
			}
			own := emit.Options{Package: h.name, Runtime: opts.Runtime, Shared: opts.Shared, Modules: opts.Modules}
			source, err := emit.Write(&core.Program{Source: prog.Source}, own, func(file *emit.Generator) {
				file.OmitProgram()
				(&generator{Generator: file, exported: h.names, homes: program.homes, home: h}).writeHome()
			})
			if err != nil {
				return nil, err
			}
			files[h.folder] = source
		}
	}
	return files, nil
}

func (g *generator) writeHome() {
	h, types := g.home, core.NewTypes(g.Prog.Source.Builtins)
	subject := "built-in types"
	if h.file != nil {
		subject = "types of " + g.moduleName(h.file)
	}
	for _, line := range docLines(fmt.Sprintf("Package %s holds %s. Generated packages share them, and have aliases for them.", h.name, subject)) {
		g.File.PackageComment(line)
	}
	if h.tuple != 0 {
		g.writeTuple(types, h.tuple)
	}
	for _, d := range h.names.datas {
		g.writeData(g.generic(types, d))
	}
}

func (g *generator) moduleName(file *diag.File) string {
	if name, ok := g.Opts.Modules[file]; ok {
		return name
	}
	return file.Name
}

func (g *generator) homeOf(key homeKey) *home {
	if h := g.homes[key]; h != nil {
		return h
	}
	h := &home{homeKey: key, folder: "builtin", names: newPublicNames()}
	g.homes[key] = h
	source := g.Prog.Source
	switch {
	case key.tuple != 0:
		h.folder = "tuple" + strconv.Itoa(key.tuple)
	case key.file == nil:
		h.names.datas = []*typed.Data{source.Builtins.Select, source.Builtins.Sum}
	default:
		h.folder = folderName(g.moduleName(key.file))
		h.names.datas = slices.DeleteFunc(slices.Clone(source.Datas), func(d *typed.Data) bool { return d.Span.File != key.file || d.Collection != nil })
	}
	h.name = h.folder + "types"
	if name, own := g.Opts.Modules[key.file]; own { // modules in different folders may have one name
		h.folder += fmt.Sprintf("-%.4x", sha256.Sum256([]byte(name)))
	} else if key.file != nil {
		h.folder = "std-" + h.folder
	}
	// Only a module's own inputs can carry its private constructors.
	var payloads []*typed.Type
	for _, input := range source.Inputs {
		if input.Span.File == key.file {
			payloads = append(payloads, input.Type.Args[0])
		}
	}
	h.names.sent, _ = mentioned(payloads)
	all := map[*typed.Data]bool{}
	for _, d := range h.names.datas {
		all[d] = true
	}
	h.names.nameDatas(source.Builtins, all, func(name string) string { return h.names.pick("Private", name) })
	return h
}

// folderName keeps of a module's file name what any import path and identifier can hold.
func folderName(file string) string {
	name := strings.Map(func(r rune) rune {
		if r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, strings.TrimSuffix(path.Base(file), ".rizzo"))
	if name == "" || unicode.IsDigit(rune(name[0])) {
		return "module" + name
	}
	return name
}

// mentioned gives the data types and the sizes of tuple that values of the types can hold where a host sees them.
func mentioned(roots []*typed.Type) (datas map[*typed.Data]bool, tuples map[int]bool) {
	datas, tuples = map[*typed.Data]bool{}, map[int]bool{}
	seen := map[*typed.Type]bool{}
	for work := slices.Clone(roots); len(work) > 0; work = work[1:] {
		t := work[0]
		if seen[t] || t.Kind == typed.KindFunc || t.Kind == typed.KindLater || t.Kind == typed.KindDelay {
			continue
		}
		seen[t], work = true, append(work, t.Args...)
		if t.Kind == typed.KindTuple {
			tuples[len(t.Args)] = true
		} else if t.Kind == typed.KindData && !datas[t.Data] && t.Data.Collection == nil {
			datas[t.Data], work = true, append(work, fieldTypes(t.Data)...)
		}
	}
	return datas, tuples
}

func fieldTypes(d *typed.Data) (types []*typed.Type) {
	for _, c := range d.Ctors {
		for _, f := range c.Fields {
			types = append(types, f.Type)
		}
	}
	return types
}

// sharedHome gives the home to which a program's package refers for a tuple or a data type, or nil if the file is to
// declare the type itself. Go allows no method on an alias, so a type that has hand-written ones stays, with all that hold it.
func (g *generator) sharedHome(t *core.Type) *home {
	if g.home != nil || g.Opts.Shared == "" {
		return nil
	}
	key, datas, tuples := homeKey{tuple: len(t.Args)}, map[*typed.Data]bool(nil), map[int]bool{len(t.Args): true}
	if t.Kind == core.Data {
		if key = (homeKey{file: t.Decl.Span.File}); key.file == g.Prog.Source.File {
			return nil
		}
		datas, tuples = mentioned(fieldTypes(t.Decl))
		datas[t.Decl] = true
	}
	p, extended := g.public(), func(name string) bool { return g.Opts.Methods[name] != nil }
	for d := range datas {
		if extended(p.ofData[d]) || slices.ContainsFunc(d.Ctors, func(c *typed.Ctor) bool { return extended(p.ofCtor[c]) }) {
			return nil
		}
	}
	for size := range tuples {
		if name := "Tuple" + strconv.Itoa(size); extended(name) || extended("Rizzo"+name) {
			return nil
		}
	}
	return g.homeOf(key)
}

// from names something that a home declares.
func (g *generator) from(h *home, name string) *jen.Statement {
	if h == g.home {
		return jen.Id(name)
	}
	imported := path.Join(g.Opts.Shared, h.folder)
	g.File.ImportAlias(imported, g.Once("home", h, h.name, func(string) {}))
	return jen.Qual(imported, name)
}

// runtimeType names a type of package rt/host, for which a program's package has an alias.
func (g *generator) runtimeType(name string) *jen.Statement {
	if g.home != nil {
		return g.Host(name)
	}
	return jen.Id(g.apiName(name))
}

func (g *generator) tupleType(size int) *jen.Statement {
	if g.home != nil {
		return g.from(g.homeOf(homeKey{tuple: size}), "Tuple"+strconv.Itoa(size))
	}
	return jen.Id(g.tupleName(size))
}

func (g *generator) dataType(d *typed.Data) *jen.Statement {
	switch {
	case g.home == nil:
		return jen.Id(g.public().ofData[d])
	case d.Collection != nil:
		return g.Host(d.Name)
	}
	return g.from(g.homeOf(homeKey{file: d.Span.File}), g.namesOf(d).ofData[d])
}

// namesOf gives the names of the package through which the file reaches d.
func (g *generator) namesOf(d *typed.Data) *publicNames {
	if g.home == nil || d.Collection != nil {
		return g.public()
	}
	return g.homeOf(homeKey{file: d.Span.File}).names
}

// writeStructAlias lists the fields in the comment, since go doc shows none for an alias.
func (g *generator) writeStructAlias(name string, c *core.Ctor, h *home, doc []string) {
	var fields strings.Builder
	for i, field := range fieldNames(c) {
		fmt.Fprintf(&fields, "\t%s %#v", field, g.publicType(c.Fields[i]))
		if c.Decl != nil && c.Decl.Fields[i].Doc != "" {
			fields.WriteString(" // " + strings.Join(strings.Fields(c.Decl.Fields[i].Doc), " "))
		}
		fields.WriteString("\n")
	}
	target := "Tuple" + strconv.Itoa(h.tuple)
	if c.Decl != nil {
		target = h.names.ofCtor[c.Decl]
	}
	g.Declare(docComment(append(doc, fields.String())...).Type().Add(g.declareGeneric(name, c.Type)).Op("=").
		Add(g.instantiate(g.from(h, target), c.Type)))
}
