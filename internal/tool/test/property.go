package test

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"slices"
	"strings"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/internal/property"
	"rizzo2go/internal/tool/trace"
	"rizzo2go/typecheck"
)

// PropertyOptions say how to test properties. A number that is 0 stands for its default.
type PropertyOptions struct {
	Only         []string // if not empty, nothing but the properties of these names is tested
	Values       []string // each as INPUT=ARRAY
	Seed         uint64
	Runs, Events int
	Externs      map[string]any
	Save         bool // write each new counterexample to a file

	Exhaustive bool
	Depth      int
	Memory     int64     // bytes
	Progress   io.Writer // a terminal, or nil
}

// mayHaveProperties reports whether a file has some, or has errors and seems to.
func mayHaveProperties(path string) bool {
	text, err := os.ReadFile(path)
	if err != nil {
		return false
	}
	text = bytes.ReplaceAll(text, []byte{0}, nil) // it may be UTF-16
	if !bytes.Contains(text, []byte("Property")) && !bytes.Contains(text, []byte("import")) {
		return false
	}
	if p := driver.Load(path, typecheck.Config{}).Program; p != nil {
		return len(property.Find(p)) > 0
	}
	return bytes.Contains(text, []byte("Property."))
}

// A Finding is what the test of a property has shown. One that could not be tested has Failed.
type Finding struct {
	property.Result
	Title, Detail string
}

var verdicts = map[property.Outcome]verdict{
	property.Passed: ok, property.Reached: ok, property.Proved: proved, property.Bounded: bounded, property.Untested: untested, property.Failed: failed,
}

func checkProperties(ctx context.Context, p *typed.Program, opts Options, r *reporter) {
	for f := range Properties(ctx, p, opts) {
		if r.add(verdicts[f.Outcome], f.Title, f.Detail); r.err != nil {
			return
		}
	}
}

// Properties tests those of one program, and gives each finding as it is made. It ends early if ctx does.
func Properties(ctx context.Context, p *typed.Program, opts Options) iter.Seq[Finding] {
	return func(yield func(Finding) bool) {
		c := &checker{stem: strings.TrimSuffix(p.File.Name, programExt), opts: opts}
		defer c.close()
		all := property.Find(p)
		c.props = slices.DeleteFunc(slices.Clone(all), func(prop *property.Property) bool {
			return len(opts.Only) > 0 && !slices.Contains(opts.Only, prop.Name)
		})
		if len(c.props) == 0 {
			return
		}
		given, err := property.Given(p, opts.Values, opts.Externs)
		if err == nil {
			c.trial = property.Options{Seed: opts.Seed, Runs: opts.Runs, Events: opts.Events, Values: given, Externs: opts.Externs}
			c.saved, err = findSaved(c.stem, all)
		}
		if err != nil {
			yield(unchecked(p.File.Name, err))
			return
		}
		for _, prop := range c.props {
			if f := c.check(ctx, prop); ctx.Err() != nil || !yield(f) {
				return
			}
		}
	}
}

func unchecked(title string, cause error) Finding {
	f := Finding{Result: property.Result{Outcome: property.Failed}, Title: title, Detail: cause.Error()}
	if refusal := (diag.Refusal{}); errors.As(cause, &refusal) {
		f.Detail = diag.Text(refusal)
	}
	return f
}

// A checker tests the properties of one program.
type checker struct {
	stem   string // its path, without the extension
	opts   Options
	props  []*property.Property
	trial  property.Options
	saved  map[string][]string // the files of counterexamples, by property
	builds []*searchBuild
}

func (c *checker) check(ctx context.Context, prop *property.Property) Finding {
	title := c.stem + "." + prop.Name
	result, file, err := c.decide(ctx, prop)
	if errors.Is(err, context.DeadlineExceeded) {
		err = fmt.Errorf("still running after %v; --timeout allows longer", c.opts.Timeout)
	}
	if err != nil {
		return unchecked(title, err)
	}
	f, detail := Finding{Result: result, Title: title + ": " + result.Summary}, slices.Clone(result.Notes)
	if result.Outcome == property.Failed && result.HasRun {
		diagram, err := trace.Evidence(prop, result, c.opts.Externs)
		if err != nil {
			diagram = "There is no diagram: " + err.Error()
		}
		detail = slices.Concat(detail, result.Lines, []string{strings.TrimSuffix(diagram, "\n"), c.keep(prop, result, file)})
	}
	f.Detail = strings.Join(detail, "\n")
	return f
}

// decide also gives the file that the result's run is from, if it is a saved one.
func (c *checker) decide(ctx context.Context, prop *property.Property) (result property.Result, file string, err error) {
	limited, cancel := limit(ctx, c.opts.Timeout)
	defer cancel()
	for _, file := range c.saved[prop.Name] {
		text, err := os.ReadFile(file)
		if err == nil {
			result, err = prop.Replay(limited, splitLines(text), c.trial)
		}
		if err != nil {
			return result, file, fmt.Errorf("%s: %w", file, err)
		}
		if result.HasRun {
			return result, file, nil
		}
	}
	if c.opts.Exhaustive {
		result, err = c.prove(ctx, prop, property.Limits{Depth: c.opts.Depth, Memory: cmp.Or(c.opts.Memory, property.DefaultMemory), Time: c.opts.Timeout})
	} else {
		result, err = prop.Try(limited, c.trial)
	}
	return result, "", err
}
