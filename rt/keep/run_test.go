package keep_test

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/hosted"
	"rizzo2go/internal/interp"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/rt/internal/folder"
	"rizzo2go/rt/internal/folder/faulty"
	"rizzo2go/rt/keep"
	"rizzo2go/rt/stream"
	"rizzo2go/typecheck"
)

// alarm gives the sum and the time at each event, and again once there has been none for 3 seconds.
const alarm = `
input n : Chan Float

total = scanAwait (+) 0.0 (Signal.events n)

output sum : Later (Sig (Float * Nat))
sum = Signal.events n & Signal.mapAwait (\_ -> (head total, Time.now ()))

output quiet : Later (Sig (Float * Nat))
quiet = Signal.events n & Time.debounce 3000 & Signal.mapAwait (\_ -> (head total, Time.now ()))
`

const adder = "input n : Chan Int\nmain = scanAwait (+) 0 (Signal.events n)\n"

var programs sync.Map

func frozen(t *testing.T, source string) *typed.Program {
	t.Helper()
	if p, ok := programs.Load(source); ok {
		return p.(*typed.Program)
	}
	result := driver.Load("main.rizzo", typecheck.Config{ReadFile: func(string) ([]byte, error) { return []byte(source), nil }})
	if result.Program == nil {
		t.Fatal(diag.Text(result.Diagnostics))
	}
	p, err := driver.Freeze(result.Program)
	if err != nil {
		t.Fatal(err)
	}
	programs.Store(source, p)
	return p
}

// A job is a program with a folder of state, which is in memory. Its data files are in the working folder.
type job struct {
	t      *testing.T
	source string
	disk   *faulty.Disk
}

func newJob(t *testing.T, source string) *job {
	t.Chdir(t.TempDir())
	return &job{t, source, new(faulty.Disk)}
}

func (j *job) serve(ctx context.Context, args string, in io.Reader, out, messages io.Writer) int {
	call, err := stream.Parse(strings.Fields(args))
	runs, startErr := hosted.New(frozen(j.t, j.source), interp.Options{})
	if err != nil || startErr != nil {
		j.t.Error(err, startErr)
		return -1
	}
	call.Keeper = keep.On(j.disk)
	return runs.Serve(ctx, call, in, out, messages)
}

// plain runs the program without its state.
func (j *job) plain(args, in string) (out, messages string, status int) {
	var o, m bytes.Buffer
	status = j.serve(j.t.Context(), args, strings.NewReader(in), &o, &m)
	return o.String(), m.String(), status
}

func (j *job) run(args, in string) (out, messages string, status int) {
	return j.plain(args+" --state s", in)
}

// expect checks a run, whose lines of output are given with spaces between them.
func (j *job) expect(args, in, want, wantMessage string, wantStatus int) {
	j.t.Helper()
	out, messages, status := j.run(args, in)
	if got := strings.Join(strings.Fields(out), " "); got != want || status != wantStatus ||
		!strings.Contains(messages, wantMessage) || wantMessage == "" && messages != "" {
		j.t.Errorf("%s gives %q, %q and status %d; want %q, %q and %d", args, got, messages, status, want, wantMessage, wantStatus)
	}
}

func (j *job) stored() *folder.Contents {
	j.t.Helper()
	c, err := folder.Read(j.disk.PowerCut(nil), "s")
	if err != nil {
		j.t.Fatal(err)
	}
	return c
}

// write leaves a file that nothing has touched for a while.
func write(t *testing.T, name, text string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	if err := os.Chtimes(name, time.Time{}, time.Unix(1e9, 0)); err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// rows gives lines from a format for a time, a key and a number. They are up to 2 seconds out of order, and cross
// into a new year, or if their layout has slashes, into a day that could be read as a month.
func rows(chance *rand.Rand, count, keys int, layout, format string) (lines []string) {
	at := time.Date(2023, 12, 31, 23, 59, 30, 0, time.UTC)
	if strings.Contains(layout, "/") {
		at = at.AddDate(0, 1, 0)
	}
	for range count {
		at = at.Add(time.Duration(chance.IntN(3)) * time.Second * 4 / time.Duration(keys))
		skewed := at.Add(-time.Duration(chance.IntN(3)) * time.Second)
		lines = append(lines, fmt.Sprintf(format+"\n", skewed.Format(layout), chance.IntN(keys), chance.IntN(9)))
	}
	return lines
}
