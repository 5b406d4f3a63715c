package test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"slices"
	"strings"
	"time"

	"rizzo2go/internal/driver"
	"rizzo2go/internal/optimize"
	"rizzo2go/internal/property"
	"rizzo2go/rt/explore"
)

// A searchBuild is ready to search some of a program's properties, unless it has an error.
type searchBuild struct {
	property.Proof
	search     property.Searcher
	executable *driver.Executable
	err        error
}

func (c *checker) close() {
	for _, b := range c.builds {
		if b.executable != nil {
			b.executable.Close()
		}
	}
}

// grace is how long a search may overrun its time before it is taken to be stuck in one step.
const grace = time.Minute

func (c *checker) prove(ctx context.Context, prop *property.Property, limits property.Limits) (property.Result, error) {
	show := func(text string) {
		if c.opts.Progress != nil {
			fmt.Fprintf(c.opts.Progress, "\r%-78.78s\r", text)
		}
	}
	defer show("")
	i := slices.IndexFunc(c.builds, func(b *searchBuild) bool { return slices.Contains(b.Properties, prop) })
	if i < 0 {
		show(prop.Name + ": building")
		b := &searchBuild{Proof: property.ProofOf(prop, c.props)}
		b.err = b.prepare(ctx, c.opts)
		i, c.builds = len(c.builds), append(c.builds, b)
	}
	b := c.builds[i]
	if b.err != nil {
		return property.Result{}, b.err
	}
	if limits.Time > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, limits.Time+grace)
		defer cancel()
	}
	return b.Prove(ctx, prop, b.search, c.trial, limits, func(text string) { show(prop.Name + ": " + text) })
}

func (b *searchBuild) prepare(ctx context.Context, opts Options) error {
	frozen, err := driver.Freeze(b.Program)
	if err != nil {
		return err
	}
	if opts.Interp {
		b.search, err = property.Interpreted(frozen, opts.Externs)
		return err
	}
	command, err := driver.Generate(frozen, optimize.All, driver.Hosted("explore"))
	if err == nil {
		b.search = b.execute
		b.executable, err = command.Executable(ctx)
	}
	return err
}

// execute is the other end of explore.Main.
func (b *searchBuild) execute(ctx context.Context, job explore.Job, progress func(explore.Report)) (report explore.Report, err error) {
	request, err := json.Marshal(job)
	if err != nil {
		return report, err
	}
	var messages strings.Builder
	cmd := exec.CommandContext(ctx, b.executable.Path)
	cmd.Stdin, cmd.Stderr = bytes.NewReader(request), &messages
	out, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return report, err
	}
	for reports := json.NewDecoder(out); !report.Done && reports.Decode(&report) == nil; {
		progress(report)
	}
	_, _ = io.Copy(io.Discard, out) // so that it can end, if its output could not be read
	switch err = cmd.Wait(); {
	case ctx.Err() != nil:
		return report, ctx.Err()
	case err != nil:
		cause, _, _ := strings.Cut(messages.String(), "\n\n")
		return report, fmt.Errorf("the search ended with %w\n%s", err, cause)
	case !report.Done:
		return report, errors.New("the search gave no answer that can be read; an extern may have ended it")
	}
	return report, nil
}
