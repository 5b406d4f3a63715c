package lsp

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/aymanbagabas/go-udiff"
	"golang.org/x/tools/txtar"
)

var update = flag.Bool("update", false, "rewrite the answers in testdata/*.txtar")

// TestSessions runs testdata/*.txtar. Each has source files and last a session, whose lines that start with "> " are
// commands, each followed by its answer. A command works on the file last opened. In its argument ‸ is the cursor, and
// the text around that finds the place.
func TestSessions(t *testing.T) {
	t.Setenv("RIZZO2GO_CACHE", t.TempDir())
	paths, _ := filepath.Glob("testdata/*.txtar")
	if len(paths) == 0 {
		t.Fatal("no sessions")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			s := session{editor: startEditor(t)}
			archive, err := txtar.ParseFile(path)
			s.check(err)
			script := &archive.Files[len(archive.Files)-1]
			for _, f := range archive.Files {
				file := filepath.Join(s.dir, f.Name)
				s.check(os.MkdirAll(filepath.Dir(file), 0o777))
				s.check(os.WriteFile(file, f.Data, 0o666))
			}
			s.check(s.call("initialize", object{"rootUri": s.uri(""), "capabilities": object{"textDocument": object{
				"hover":          object{"contentFormat": []string{"markdown"}},
				"documentSymbol": object{"hierarchicalDocumentSymbolSupport": true},
			}}}, nil))
			for line := range strings.Lines(string(script.Data)) {
				if command, ok := strings.CutPrefix(line, "> "); ok {
					s.out.WriteString(line)
					verb, arg, _ := strings.Cut(strings.TrimSuffix(command, "\n"), " ")
					s.run(verb, arg)
				}
			}
			if *update {
				script.Data = []byte(s.out.String())
				s.check(os.WriteFile(path, txtar.Format(archive), 0o666))
			}
			if diff := udiff.Unified("want", "got", string(script.Data), s.out.String()); diff != "" {
				t.Error(diff)
			}
		})
	}
}

type session struct {
	*editor
	current string // a URI
	out     strings.Builder
}

func (s *session) say(format string, args ...any) {
	for line := range strings.SplitSeq(fmt.Sprintf(format, args...), "\n") {
		s.out.WriteString(strings.TrimRight("  "+line, " ") + "\n")
	}
}

// ask sends a request about the current file, at the place if there is one, and reports whether it was answered.
func (s *session) ask(method, place string, params object, result any) bool {
	params["textDocument"] = object{"uri": s.current}
	if before, after, ok := strings.Cut(place, "‸"); ok {
		start := strings.Index(s.text(s.current), before+after)
		if start < 0 {
			s.t.Fatalf("no %q in the file", place)
		}
		params["position"] = positionAfter(s.text(s.current)[:start+len(before)])
	}
	err := s.call("textDocument/"+method, params, result)
	if err != nil {
		s.say("refused: %v", strings.ReplaceAll(err.Error(), s.dir+string(filepath.Separator), ""))
	}
	return err == nil
}

type location struct {
	URI   string
	Range extent
}

func (s *session) run(verb, arg string) {
	switch verb {
	case "open":
		s.current = s.uri(arg)
		s.set(s.current, s.text(s.current))
	case "new":
		s.current = s.uri("untitled:new")
		s.set(s.current, arg)
	case "close":
		s.notify("textDocument/didClose", object{"textDocument": object{"uri": s.current}})
		delete(s.buffers, s.current)
	case "windows":
		s.set(s.current, "\uFEFF"+strings.ReplaceAll(s.text(s.current), "\n", "\r\n"))
	case "replace":
		old, text, _ := strings.Cut(arg, " ⇒ ")
		s.set(s.current, strings.Replace(s.text(s.current), old, text, 1))
	case "patch": // replace, but only the part is sent
		old, text, _ := strings.Cut(arg, " ⇒ ")
		before, after, _ := strings.Cut(s.text(s.current), old)
		s.version++
		s.notify("textDocument/didChange", object{
			"textDocument":   object{"uri": s.current, "version": s.version},
			"contentChanges": []object{{"text": text, "range": object{"start": positionAfter(before), "end": positionAfter(before + old)}}},
		})
		s.buffers[s.current] = before + text + after
	case "diagnostics":
		s.diagnostics()
	case "hover":
		var hover *struct {
			Range    extent
			Contents struct{ Value string }
		}
		if s.ask("hover", arg, object{}, &hover) && hover != nil {
			// Only the signature and the first line of the comment are kept, so that the library's wording may change.
			lines := strings.Split(hover.Contents.Value, "\n")
			s.say("%s\n%s", s.show(s.current, hover.Range), lines[1])
			if len(lines) > 4 && strings.Contains(s.text(s.current)+s.modules(), lines[4]) {
				s.say("%s", lines[4])
			} else if len(lines) > 4 {
				s.say("(with the library's documentation)")
			}
		}
	case "definition":
		var at *location
		if s.ask("definition", arg, object{}, &at) && at != nil {
			shown, _, _ := strings.Cut(s.show(at.URI, at.Range), "»")
			s.say("%s»", shown)
		}
	case "references", "uses":
		var found []location
		s.ask("references", arg, object{"context": object{"includeDeclaration": verb == "references"}}, &found)
		for _, at := range found {
			s.say("%s", s.show(at.URI, at.Range))
		}
	case "highlight":
		var found []location
		s.ask("documentHighlight", arg, object{}, &found)
		for _, at := range found {
			s.say("%s", s.show(s.current, at.Range))
		}
	case "rename":
		place, name, _ := strings.Cut(arg, " ⇒ ")
		var edit struct{ Changes map[string][]textEdit }
		if s.ask("prepareRename", place, object{}, nil) && s.ask("rename", place, object{"newName": name}, &edit) {
			for _, u := range slices.Sorted(maps.Keys(edit.Changes)) {
				s.edit(u, edit.Changes[u])
			}
		}
	case "format":
		var edits []textEdit
		s.ask("formatting", "", object{"options": object{"tabSize": 2, "insertSpaces": true}}, &edits)
		s.edit(s.current, edits)
	case "complete":
		s.complete(arg)
	case "symbols":
		var symbols []outline
		s.ask("documentSymbol", "", object{}, &symbols)
		s.outline(symbols, "")
	default:
		s.t.Fatalf("unknown command %s", verb)
	}
}

func (s *session) modules() string {
	paths, _ := filepath.Glob(filepath.Join(s.dir, "*.rizzo"))
	var all string
	for _, path := range paths {
		all += s.text(s.uri(filepath.Base(path)))
	}
	return all
}

func (s *session) diagnostics() {
	s.settle()
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, u := range slices.Sorted(maps.Keys(s.problems)) {
		for _, p := range s.problems[u] {
			message, _, _ := strings.Cut(p.Message, "\n")
			s.say("%s\n  %s: %s", s.show(u, p.Range), []string{1: "error", 2: "warning"}[p.Severity], message)
		}
	}
}

// edit applies edits and shows the lines that are new.
func (s *session) edit(u string, edits []textEdit) {
	old := strings.Split(s.text(u), "\n")
	s.apply(u, edits)
	for line := range strings.SplitSeq(s.text(u), "\n") {
		if !slices.Contains(old, line) {
			s.say("%s: %s", filepath.Base(u), strings.NewReplacer("\r", "␍", "\uFEFF", "").Replace(line))
		}
	}
}

// complete shows, in the order offered, those of the labels after ⇒ that are offered, or else all labels.
func (s *session) complete(arg string) {
	place, asked, some := strings.Cut(arg, " ⇒ ")
	var items []struct{ Label string }
	s.ask("completion", place, object{}, &items)
	var labels []string
	for _, item := range items {
		if !some || slices.Contains(strings.Fields(asked), item.Label) {
			labels = append(labels, item.Label)
		}
	}
	s.say("%v", labels)
}

type outline struct {
	Name, Detail string
	Range        extent
	Children     []outline
}

func (s *session) outline(symbols []outline, indent string) {
	for _, symbol := range symbols {
		s.say("%s%s, lines %d-%d %s", indent, symbol.Name, symbol.Range.Start.Line+1, symbol.Range.End.Line+1, symbol.Detail)
		s.outline(symbol.Children, indent+"  ")
	}
}

func TestLifeCycle(t *testing.T) {
	e := startEditor(t)
	refused := func(method, want string) {
		t.Helper()
		if err := e.call(method, object{}, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gave %v, want %q", method, err, want)
		}
	}
	refused("textDocument/hover", "not initialized")
	e.check(e.call("initialize", object{"capabilities": object{}}, nil))
	e.notify("$/unknown", object{})
	e.notify("$/cancelRequest", object{"id": 1})
	refused("textDocument/codeLens", "not implemented")
	e.check(e.call("shutdown", nil, nil))
	refused("textDocument/hover", "shut down")
	e.notify("exit", nil)
	e.check(<-e.served)

	e = startEditor(t)
	e.notify("exit", nil)
	if err := <-e.served; err == nil {
		t.Error("an exit without a shutdown is not an error")
	}
}

// TestTyping asks everything at the end of each beginning of a program, and beyond, as when it is being typed.
func TestTyping(t *testing.T) {
	t.Setenv("RIZZO2GO_CACHE", t.TempDir())
	e := startEditor(t)
	e.check(e.call("initialize", object{"capabilities": object{}}, nil))
	u, program := e.uri("main.rizzo"), []rune("import Char (..)\ndata P A = p { x : A }\nf : P A -> A\n"+
		"f (p { x }) = let g = λr.r.x in case \"😀\" of\n  _ -> g { q | x = x } where q = p x\n")
	for n := range len(program) + 1 {
		text := string(program[:n])
		e.set(u, text)
		for _, at := range []position{positionAfter(text), {Line: n, Character: 1000}} {
			for _, method := range []string{"hover", "definition", "completion", "documentHighlight", "documentSymbol", "formatting", "rename"} {
				params := object{"textDocument": object{"uri": u}, "position": at, "newName": "y"}
				if err := e.call("textDocument/"+method, params, nil); err != nil && (method != "rename" || strings.Contains(err.Error(), "internal")) {
					t.Fatalf("%s after %q: %v", method, text, err)
				}
			}
		}
	}
}
