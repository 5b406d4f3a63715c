package lsp

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"time"

	"go.lsp.dev/protocol"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/typecheck"
)

// pause is how long typing must stop before the open files are checked.
const pause = 100 * time.Millisecond

type reporter struct {
	timer     *time.Timer
	published map[string][]protocol.Diagnostic // what the editor shows, by path
	changed   map[string]bool                  // the paths that the editor expects to hear about, whatever it shows
}

func (s *server) recheck(changed ...string) {
	clear(s.checked)
	if s.timer == nil {
		s.changed = map[string]bool{}
		s.timer = time.AfterFunc(pause, s.report)
	}
	s.timer.Reset(pause)
	for _, path := range changed {
		s.changed[path] = true
	}
}

func (s *server) report() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.phase != running {
		return
	}
	ctx := context.Background()
	if err := driver.Guard(func() error { return s.publish(ctx) }); err != nil {
		s.log(ctx, err)
	}
}

func (s *server) publish(ctx context.Context) error {
	found := s.diagnose()
	paths := slices.Concat(slices.Collect(maps.Keys(found)), slices.Collect(maps.Keys(s.published)), slices.Collect(maps.Keys(s.changed)))
	slices.Sort(paths)
	for _, path := range slices.Compact(paths) {
		if !s.changed[path] && reflect.DeepEqual(found[path], s.published[path]) {
			continue
		}
		params := &protocol.PublishDiagnosticsParams{URI: s.uriOf(path), Diagnostics: append([]protocol.Diagnostic{}, found[path]...)}
		if doc, ok := s.open[path]; ok {
			params.Version = protocol.NewOptional(doc.version)
		}
		if err := s.client.PublishDiagnostics(ctx, params); err != nil {
			return err
		}
	}
	s.published = found
	clear(s.changed)
	return nil
}

// diagnose checks each open file, and gives the diagnostics of those and of all that they import, by path.
func (w *workspace) diagnose() map[string][]protocol.Diagnostic {
	found, seen := map[string][]protocol.Diagnostic{}, map[string]bool{}
	add := func(path string, d diag.Diagnostic) {
		if key := fmt.Sprint(path, d.Span.Start, d.Message); !seen[key] {
			seen[key] = true
			found[path] = append(found[path], w.convert(d))
		}
	}
	for _, path := range slices.Sorted(maps.Keys(w.open)) {
		result := w.check(path)
		for _, d := range result.Diagnostics {
			home := moduleOf(result, d.Span)
			if home == nil {
				d.Span = diag.Span{}
				add(path, d)
				continue
			}
			add(w.asOpened(home.Path), d)
			if at, ok := importOf(result.Info.Root, home); ok && d.Severity == diag.Error {
				add(path, diag.Diagnostic{Span: at, Message: filepath.Base(home.Path) + " has errors", Notes: []string{d.Error()}})
			}
		}
	}
	return found
}

// moduleOf gives the file that a span is in, or nil if it is in none that the editor could show.
func moduleOf(result *typecheck.Result, at diag.Span) *names.Module {
	for _, m := range result.Info.Modules {
		if m.Syntax.Source == at.File && m.Path != "" {
			return m
		}
	}
	return nil
}

// importOf finds where root imports a module, which may come from another run of the checker.
func importOf(root, m *names.Module) (diag.Span, bool) {
	for _, d := range root.Syntax.Decls {
		if d, ok := d.(*syntax.Import); ok {
			if imported := root.Qualifiers[d.Qualifier().Text]; imported != nil && imported.Real == m.Real {
				return d.Module.Span, true
			}
		}
	}
	return diag.Span{}, false
}

func (w *workspace) convert(d diag.Diagnostic) protocol.Diagnostic {
	lines := append([]string{d.Message}, d.Notes...)
	if d.Hint != "" {
		lines = append(lines, "hint: "+d.Hint)
	}
	converted := protocol.Diagnostic{
		Severity: protocol.DiagnosticSeverityError,
		Source:   protocol.NewOptional("rizzo2go"),
		Message:  protocol.String(strings.Join(lines, "\n")),
	}
	if d.Severity == diag.Warning {
		converted.Severity = protocol.DiagnosticSeverityWarning
	}
	if d.Span.File != nil {
		converted.Range = w.rangeOf(d.Span)
	}
	return converted
}
