package menu

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/kballard/go-shellquote"
	"golang.org/x/tools/txtar"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/interp"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/playground/internal/engine"
	"rizzo2go/rt/stream"
	"rizzo2go/typecheck"
)

// An Entry is one program of the menu.
type Entry struct {
	ID       string          `json:"id"` // as links name it
	Group    string          `json:"group"`
	Title    string          `json:"title"`
	Document engine.Document `json:"document"`
}

// Read gives the programs of the repository at root, by group. It leaves out modules, and programs that call Go
// functions which the interpreter lacks.
func Read(root string) ([]Entry, error) {
	examples, err := readExamples(filepath.Join(root, "examples"))
	if err != nil {
		return nil, err
	}
	paper, err := readPaper(filepath.Join(root, "testdata", "run"))
	return append(paper, examples...), err
}

func readPaper(dir string) (entries []Entry, err error) {
	names, err := fs.Glob(os.DirFS(dir), "paper_*.txtar")
	if err != nil {
		return nil, err
	}
	for _, name := range names {
		archive, err := txtar.ParseFile(filepath.Join(dir, name))
		if err != nil {
			return nil, err
		}
		stem := strings.TrimSuffix(strings.TrimPrefix(name, "paper_"), ".txtar")
		entry := Entry{ID: "paper/" + stem, Group: "the paper", Title: strings.ReplaceAll(stem, "_", " ")}
		for _, f := range archive.Files {
			switch f.Name {
			case "main.rizzo":
				entry.Document.Source = comment(string(archive.Comment)) + string(f.Data)
			case "events":
				entry.Document.Events = string(f.Data)
			}
		}
		entries = append(entries, entry)
	}
	return entries, nil
}

var commentLine = regexp.MustCompile(`\S.{0,75}(?:\s|$)|\S+`)

// comment wraps text as a comment that opens a file.
func comment(text string) (lines string) {
	for _, line := range commentLine.FindAllString(text, -1) {
		lines += "-- " + strings.TrimSpace(line) + "\n"
	}
	return strings.TrimPrefix(lines+"\n", "\n")
}

func readExamples(dir string) (entries []Entry, err error) {
	err = fs.WalkDir(os.DirFS(dir), ".", func(name string, _ fs.DirEntry, err error) error {
		id, isSource := strings.CutSuffix(name, syntax.Extension)
		if err != nil || !isSource {
			return err
		}
		document, err := readExample(filepath.Join(dir, filepath.FromSlash(id)))
		if document != nil {
			entries = append(entries, Entry{id, path.Join("examples", path.Dir(id)), strings.ReplaceAll(path.Base(id), "_", " "), *document})
		}
		return err
	})
	slices.SortStableFunc(entries, func(a, b Entry) int { return strings.Compare(a.Group, b.Group) })
	return entries, err
}

// readExample gives nil for a file that the playground cannot run.
func readExample(stem string) (*engine.Document, error) {
	file := stem + syntax.Extension
	d := &engine.Document{Modules: map[string]string{}}
	result := typecheck.Load(file, typecheck.Config{ReadFile: func(name string) ([]byte, error) {
		text, err := os.ReadFile(name)
		relative, relErr := filepath.Rel(filepath.Dir(file), name)
		if name == file {
			d.Source = string(text)
		} else if err == nil && relErr == nil {
			d.Modules[filepath.ToSlash(relative)] = string(text)
		}
		return text, err
	}})
	if result.Program == nil {
		return nil, diag.Refusal(result.Diagnostics)
	}
	if _, refusal := interp.New(result.Program, interp.Options{}); refusal != nil || len(result.Program.Roots()) == 0 {
		return nil, nil
	}
	if err := addEvents(d, stem); err != nil {
		return nil, fmt.Errorf("the events of %s: %w", file, err)
	}
	return d, nil
}

var argsComment = regexp.MustCompile(`(?m)^\s*#.*$`)

// addEvents takes the events and flags from the files that "rizzo2go test" reads. The page has one box for events, so a
// test with several data files gives none.
func addEvents(d *engine.Document, stem string) error {
	text, err := os.ReadFile(stem + ".args")
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	args, err := shellquote.Split(argsComment.ReplaceAllString(string(text), ""))
	if err != nil {
		return err
	}
	call, err := stream.Parse(args)
	if err != nil || len(call.Files) > 1 {
		return err
	}
	candidates := []string{stem + ".events", stem + ".csv", stem + ".tsv", stem + ".jsonl", stem + ".json", stem + ".log"}
	for _, arg := range call.Files {
		at := slices.Index(args, arg)
		input, name, named := strings.Cut(arg, "=")
		if named {
			args[at] = input + "=-"
		} else {
			name, args = arg, slices.Delete(args, at, at+1)
		}
		candidates = []string{filepath.Join(filepath.Dir(stem), name)}
	}
	d.Flags = shellquote.Join(args...)
	for _, name := range candidates {
		if events, err := os.ReadFile(name); !errors.Is(err, fs.ErrNotExist) {
			d.Events = string(events)
			return err
		}
	}
	return nil
}
