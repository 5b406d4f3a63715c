package test

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"rizzo2go/internal/atomicfile"
	"rizzo2go/internal/diag"
	"rizzo2go/internal/driver"
	"rizzo2go/typecheck"
)

// Options are the choices of rizzo2go test.
type Options struct {
	Main    string        // the entry point, if not main
	Interp  bool          // use the interpreter instead of compiling
	Update  bool          // write the .want files that differ
	Timeout time.Duration // for each test; 0 is none
	Args    []string      // flags of a built program, for every test
	PropertyOptions
}

// Run runs the tests, writes any warnings, a line for each test and a summary to report, and says whether all passed.
func Run(ctx context.Context, tests []Test, opts Options, report io.Writer) (passed bool, err error) {
	if len(opts.Only) > 0 {
		tests = slices.DeleteFunc(slices.Clone(tests), func(t Test) bool { return !t.properties })
	}
	subjects, sound := load(tests, opts)
	for _, s := range sound {
		if err := diag.Write(report, s.warnings); err != nil {
			return false, err
		}
	}
	if sound = slices.DeleteFunc(sound, func(s *subject) bool { return !s.recorded }); opts.Interp {
		for _, s := range sound {
			s.interpret()
		}
	} else {
		dir, err := driver.TempDir()
		if err != nil {
			return false, err
		}
		defer os.RemoveAll(dir)
		executables, err := build(ctx, sound, dir)
		for _, e := range executables {
			defer e.Close()
		}
		if err != nil {
			return false, err
		}
	}
	r := &reporter{out: report, counts: map[verdict]int{}}
	for _, t := range tests {
		if s := subjects[t.Program]; t.properties && s.checked != nil {
			checkProperties(ctx, s.checked, opts, r)
		} else if v, detail := t.judge(ctx, s, opts); ctx.Err() == nil {
			r.add(v, t.stem, detail)
		}
		if err := cmp.Or(ctx.Err(), r.err); err != nil {
			return false, err
		}
	}
	if len(r.counts) == 0 && len(opts.Only) > 0 {
		return false, fmt.Errorf("there is no property named %s", strings.Join(opts.Only, " or "))
	}
	return r.finish(opts.Update)
}

// load checks each program once. It gives them all by path, and in order those that have no errors.
func load(tests []Test, opts Options) (subjects map[string]*subject, sound []*subject) {
	subjects = map[string]*subject{}
	for _, t := range tests {
		if t.Program == "" || subjects[t.Program] != nil {
			continue
		}
		recorded := slices.ContainsFunc(tests, func(other Test) bool { return other.Program == t.Program && !other.properties })
		result := driver.Load(t.Program, typecheck.Config{Main: opts.Main, Runnable: recorded})
		s := &subject{checked: result.Program, recorded: recorded}
		if subjects[t.Program] = s; result.Program == nil {
			s.err = errors.New(diag.Text(result.Diagnostics))
		} else {
			s.warnings, sound = result.Diagnostics, append(sound, s)
		}
	}
	return subjects, sound
}

func (t Test) judge(ctx context.Context, s *subject, opts Options) (v verdict, detail string) {
	if s == nil {
		return failed, fmt.Sprintf("no %s file beside it has a name that %s starts with", programExt, filepath.Base(t.events()))
	}
	if err := s.err; err != nil {
		s.err = fmt.Errorf("%s has errors, shown above", t.Program)
		return failed, err.Error()
	}
	got, err := t.output(ctx, s, opts)
	if err != nil {
		return failed, err.Error()
	}
	want, err := os.ReadFile(t.want())
	missing := errors.Is(err, fs.ErrNotExist)
	if err != nil && !missing {
		return failed, err.Error()
	}
	diff := difference(t.want(), want, got)
	switch {
	case diff == "":
		return ok, ""
	case opts.Update:
		if err := atomicfile.Write(t.want(), []byte(got)); err != nil {
			return failed, err.Error()
		}
		return updated, diff
	case missing:
		return failed, diff + "There is no " + t.want() + " yet. If this output is right, write it with --update."
	}
	return failed, diff
}

// output runs the program on the test's events. A bad line among them is an error.
func (t Test) output(ctx context.Context, s *subject, opts Options) (string, error) {
	args, err := t.arguments(opts.Args, len(s.checked.Outputs) > 0)
	if err != nil {
		return "", err
	}
	events, err := os.ReadFile(t.events())
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return "", err
	}
	ctx, cancel := limit(ctx, opts.Timeout)
	defer cancel()
	var out, messages strings.Builder
	switch err := s.run(ctx, filepath.Dir(t.stem), args, bytes.NewReader(events), &out, &messages); {
	case err == nil:
		return out.String(), nil
	case ctx.Err() != nil:
		return "", fmt.Errorf("still running after %v; --timeout allows longer", opts.Timeout)
	case messages.Len() > 0:
		return "", errors.New(strings.NewReplacer("\nline ", "\n"+t.events()+":", "\nstdin:", "\n"+t.events()+":").Replace("\n" + messages.String())[1:])
	default:
		return "", err
	}
}

// limit takes 0 for no limit.
func limit(ctx context.Context, timeout time.Duration) (context.Context, context.CancelFunc) {
	if timeout <= 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, timeout)
}
