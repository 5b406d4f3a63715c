package verify

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"slices"
	"strings"
	"time"

	"rizzo2go/codegen"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/interp"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/internal/optimize"
	"rizzo2go/rt/jsonl"
)

// The size of a Plan, unless the user chooses another.
const (
	DefaultRuns   = 20
	DefaultEvents = 200
)

// A Plan says how much to check.
type Plan struct {
	Seed    uint64 // of the first run; each further run takes the next
	Runs    int
	Events  int            // lines in each run
	Externs map[string]any // as in interp.Options
}

// A Report counts what was checked.
type Report struct {
	Runs, Lines, Changes int
	Cut                  int   // runs that ended early
	Cause                error // why the first of those did
}

func (r Report) String() string {
	s := fmt.Sprintf("the engines agree on %d runs with %d lines of input, of which %d changed the output", r.Runs, r.Lines, r.Changes)
	if r.Cut > 0 {
		s += fmt.Sprintf("\n%d runs were cut short, the first because %v", r.Cut, r.Cause)
	}
	return s
}

// maxWork is some seconds of the interpreter's time.
const maxWork = 20_000_000

// Random builds p and compares the engines on made-up events. The error is a *Difference, with as few events as show
// it, if they disagree. It is diag.Refusal if the interpreter cannot run p.
func Random(ctx context.Context, p *typed.Program, passes optimize.Passes, plan Plan) (Report, error) {
	opts := interp.Options{MaxWork: maxWork, Externs: plan.Externs}
	if _, err := interp.New(p, opts); err != nil {
		return Report{}, err
	}
	command, err := driver.Generate(p, passes, codegen.Binary)
	if err != nil {
		return Report{}, err
	}
	built, err := command.Executable(ctx)
	if err != nil {
		return Report{}, err
	}
	defer built.Close()
	return compareRuns(ctx, p, opts, built.Path, plan)
}

func compareRuns(ctx context.Context, p *typed.Program, opts interp.Options, executable string, plan Plan) (Report, error) {
	differ := func(events []string) (*Difference, error) {
		want, err := Interpret(p, opts, events)
		if err != nil {
			return nil, err
		}
		return Compare(ctx, want, events, executable)
	}
	var report Report
	for run := range plan.Runs {
		stream, err := Events(p, opts, plan.Seed+uint64(run), plan.Events)
		if err != nil {
			return report, err
		}
		d, err := differ(stream.Lines)
		if err != nil {
			return report, err
		}
		if d != nil {
			Fewest(stream.Lines, func(events []string) bool {
				shorter, _ := differ(events) // events that cannot be run show nothing
				d = cmp.Or(shorter, d)
				return shorter != nil
			})
			return report, d
		}
		report.Runs, report.Lines, report.Changes = run+1, report.Lines+len(stream.Lines), report.Changes+stream.Changes
		if stream.Cut != nil {
			report.Cut, report.Cause = report.Cut+1, cmp.Or(report.Cause, stream.Cut)
		}
	}
	return report, nil
}

// Fewest drops runs of lines from events, ever shorter ones, as long as what is left still fails.
func Fewest(events []string, fails func([]string) bool) []string {
	for run := len(events); run > 0; run /= 2 {
		for end := len(events); end > 0; end -= run {
			if rest := slices.Concat(events[:max(0, end-run)], events[end:]); fails(rest) {
				events = rest
			}
		}
	}
	return events
}

func input(events []string) io.Reader { return strings.NewReader(strings.Join(events, "\n") + "\n") }

// withStatus ends an output with a line for a failing exit status, so that it is compared too.
func withStatus(output *bytes.Buffer, status int) []byte {
	if status != 0 {
		fmt.Fprintf(output, "(exit status %d)\n", status)
	}
	return output.Bytes()
}

// Interpret gives the output for events on the virtual clock. The error says why the interpreter stopped.
func Interpret(p *typed.Program, opts interp.Options, events []string) ([]byte, error) {
	m, err := interp.New(p, opts)
	if err != nil {
		return nil, err
	}
	var output bytes.Buffer
	status := jsonl.Serve(context.Background(), m, jsonl.Options{Virtual: true}, input(events), &output, io.Discard)
	return withStatus(&output, status), m.Err()
}

// patience is how long a built program may take on events that the interpreter has answered within its limit.
const patience = time.Minute

// Compare runs a built program on events, and gives the first place where it does not print want, or nil.
func Compare(ctx context.Context, want []byte, events []string, executable string, args ...string) (*Difference, error) {
	limited, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	var output, messages bytes.Buffer
	cmd := exec.CommandContext(limited, executable, slices.Concat(args, jsonl.Options{Virtual: true}.Args())...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = input(events), &output, &messages
	if err := cmd.Run(); ctx.Err() != nil {
		return nil, ctx.Err()
	} else if err != nil && !errors.As(err, new(*exec.ExitError)) {
		return nil, fmt.Errorf("cannot run the built program: %w", err)
	}
	got := withStatus(&output, cmd.ProcessState.ExitCode())
	d, err := firstDifference(bytes.NewReader(want), bytes.NewReader(got))
	if d != nil {
		d.Events = events
		if d.Message, _, _ = strings.Cut(messages.String(), "\n"); limited.Err() != nil {
			d.Message = fmt.Sprintf("it did not finish in %v", patience)
		}
	}
	return d, err
}
