package keep_test

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"rizzo2go/rt/internal/folder"
	"rizzo2go/rt/internal/folder/faulty"
	"rizzo2go/rt/keep"
)

// eachFailure fails each change to the disk in turn, and then cuts the power. It stops once a run meets no failure.
func eachFailure(j *job, args, in string, check func(printed string)) {
	for n := 1; ; n++ {
		os.Remove("out")
		j.disk = &faulty.Disk{FailAt: n, Dies: true}
		out, messages, status := j.run(args, in)
		if changes, _, _ := j.disk.Counts(); changes < n || status == 0 && n >= changes-2 { // the last few only tidy up
			if n < 20 || status != 0 {
				j.t.Errorf("the run made %d changes, and said %s", changes, messages)
			}
			return
		}
		if status == 0 || !strings.Contains(messages, faulty.ErrFull.Error()) {
			j.t.Fatalf("change %d gives status %d and %q", n, status, messages)
		}
		j.disk = j.disk.PowerCut(rand.New(rand.NewPCG(uint64(n), 0)))
		if check(out); j.t.Failed() {
			j.t.Fatalf("that was after change %d failed", n)
		}
	}
}

func TestOutIsExactAfterAnyFailure(t *testing.T) {
	j := newJob(t, alarm)
	write(t, "in.csv", "t,k,n\n"+strings.Join(rows(rand.New(rand.NewPCG(3, 4)), 40, 4, time.RFC3339, "%s,k%d,%d"), ""))
	const args = "in.csv --time t --key k --lateness 2s --expire 2s --drain 1m --print csv --commit-every 9"
	want, _, _ := j.plain(args, "")
	eachFailure(j, args+" --out out", "", func(string) {
		if j.expect(args+" --out out", "", "", "", 0); read(t, "out") != want {
			t.Errorf("got\n%s\nwant\n%s", read(t, "out"), want)
		}
	})
}

func TestLongResultsSurviveAnyFailure(t *testing.T) {
	j := newJob(t, "input n : Chan String\nmain = \"\" :: Signal.events n\n")
	var lines string
	for _, letter := range "abcdefg" {
		lines += strings.Repeat(string(letter), 100_000) + "\n"
	}
	write(t, "in.txt", lines)
	const args = "in.txt --lines --commit-every 3 --out out"
	spooled := false
	eachFailure(j, args, "", func(string) {
		names, _ := j.disk.List("s")
		spooled = spooled || slices.Contains(names, "results-1")
		j.expect(args, "", "", "", 0)
		if names, _ = j.disk.List("s"); read(t, "out") != lines || len(names) != 2 {
			t.Errorf("the output has %d bytes of %d, and the folder holds %v", len(read(t, "out")), len(lines), names)
		}
	})
	if !spooled {
		t.Error("the results never went to a file")
	}
}

// TestPrintedStepsNeverRunAgain upgrades after each failure. The new program would give other results for the same rows.
func TestPrintedStepsNeverRunAgain(t *testing.T) {
	j := newJob(t, adder)
	write(t, "in.csv", "n\n"+strings.Repeat("1\n", 9))
	const args = "in.csv --commit-every 2 --print values --upgrade --out out"
	eachFailure(j, args, "", func(string) {
		seen, _ := os.ReadFile("out")
		j.source = strings.Replace(adder, ") 0 (", ") 100 (", 1)
		_, messages, status := j.run(args, "")
		j.source = adder
		if got := read(t, "out"); status != 0 || !strings.HasPrefix(got, string(seen)) || strings.Count(got, "\n") > 11 {
			t.Errorf("%q has become %q: %s", seen, got, messages)
		}
	})
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(b []byte) (int, error) { return f(b) }

// TestInterruptLosesNothingThatWasRead gives a second run the rest of the same input.
func TestInterruptLosesNothingThatWasRead(t *testing.T) {
	const count = 20_000
	events := strings.Repeat(`{"chan":"n","value":1}         `+"\n", count) // so that a read ends with a line
	for _, args := range []string{"", "- --format protocol", "in.events"} {
		j := newJob(t, adder)
		write(t, "in.events", events)
		ctx, interrupt := context.WithCancel(t.Context())
		in, feed := io.Pipe()
		var out strings.Builder
		go func() {
			for line := range strings.Lines(events) {
				fmt.Fprint(feed, line)
			}
			feed.Close()
		}()
		args += " --print values --commit-every 3000 --state s"
		status := j.serve(ctx, args, in, writerFunc(func(b []byte) (int, error) {
			if out.Len() > 0 {
				interrupt()
			}
			return out.Write(b)
		}), io.Discard)
		j.serve(t.Context(), args, in, &out, io.Discard)
		if lines := strings.Fields(out.String()); status != 130 && status != 0 || len(lines) != count+1 || lines[count] != fmt.Sprint(count) {
			t.Errorf("%s ends with status %d, and then %d lines", args, status, len(lines))
		}
		in.Close()
	}
}

func TestWhatLiveInputPrintedIsSaved(t *testing.T) {
	for _, args := range []string{"--print values", "- --commit-every 2 --print values"} {
		j := newJob(t, adder)
		const event = `{"chan":"n","value":1}` + "\n"
		eachFailure(j, args, strings.Repeat(event, 5), func(printed string) {
			more, _, _ := j.run(args, event)
			// Lines may be repeated, but none is missing, and the new event comes after all that were seen.
			lines, next := strings.Fields(printed+more), 0
			for i, line := range lines {
				if line == fmt.Sprint(next) {
					next++
				} else if line > fmt.Sprint(next) || i == len(lines)-1 {
					t.Errorf("%s printed %q, and then %q", args, printed, more)
				}
			}
		})
	}
}

func TestChangedOutIsLeftAlone(t *testing.T) {
	j := newJob(t, adder)
	write(t, "in.csv", "n\n1\n2\n3\n")
	const args = "in.csv --commit-every 1 --out out"
	j.run(args, "")
	changes, _, _ := j.disk.Counts()
	j.disk = &faulty.Disk{FailAt: changes - 5, Dies: true}
	j.run(args, "")
	j.disk = j.disk.Restart()
	write(t, "out", strings.Repeat("mine\n", 100))
	if j.expect(args, "", "", "out has changed since a run was stopped", 2); len(read(t, "out")) != 500 {
		t.Error("the file was cut")
	}
}

func TestRunThatStops(t *testing.T) {
	j := newJob(t, adder)
	const flags = " --print values --key k "
	j.expect("- --max-keys 1"+flags+"--commit-every 2", "k,n\na,1\na,2\na,4\nb,1\n", "0 1 3", "the state was last saved 2 events ago", 1)
	write(t, "in.csv", "k,n\na,10\na,x\na,20\n")
	j.expect("in.csv --strict"+flags, "", "13", "in.csv:3:3: error", 1)
	j.expect("in.csv --strict"+flags, "", "", "in.csv:3:3: error", 1)
	write(t, "in.csv", "k,n\na,10\na,5\na,20\n")
	j.expect("in.csv --strict"+flags, "", "18 38", "", 0)
	j.expect("- --max-keys 1"+flags, "k,n\nb,1\n", "", "one more than the limit of 1", 1)
}

type transcript struct {
	mu   sync.Mutex
	text strings.Builder
}

func (t *transcript) Write(b []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.text.Write(b)
}

// live sends some input, and waits. It gives what was printed, and leaves the disk as a power cut then would.
func (j *job) live(args, input string, wait time.Duration) string {
	in, feed := io.Pipe()
	ctx, interrupt := context.WithCancel(j.t.Context())
	var out transcript
	status := make(chan int)
	go func() { status <- j.serve(ctx, args+" --state s", in, &out, &out) }()
	fmt.Fprint(feed, input)
	time.Sleep(wait)
	synctest.Wait()
	disk, printed := j.disk.PowerCut(nil), out.text.String()
	feed.Close()
	interrupt()
	<-status
	j.disk = disk
	return strings.Join(strings.Fields(printed), " ")
}

func TestRealClockCountsDowntime(t *testing.T) {
	for _, args := range []string{"", "- --key k"} {
		dir := newJob(t, alarm)
		synctest.Test(t, func(t *testing.T) {
			j := &job{t, alarm, dir.disk}
			for i, c := range []struct {
				down, up    time.Duration
				input, want string
			}{
				{0, 10 * time.Millisecond, `{"chan":"n","k":"a","value":1}` + "\n", "[1.0,0]"},
				{time.Second, 1989 * time.Millisecond, "", ""},
				{0, 10 * time.Millisecond, "", "[1.0,3000]"},
				{991 * time.Millisecond, 10 * time.Millisecond, `{"chan":"n","k":"a","value":2}` + "\n", "[3.0,4000]"},
				{time.Hour, 10 * time.Millisecond, `{"chan":"n","k":"a","value":4}` + "\n", "[3.0,7000] [7.0,3604010]"},
			} {
				time.Sleep(c.down)
				if got := j.live(args+" --print values", c.input, c.up); got != c.want {
					t.Errorf("%q, run %d gives %q, want %q", args, i, got, c.want)
				}
			}
		})
	}
}

func TestIdleFiresSavedTimers(t *testing.T) {
	dir := newJob(t, alarm)
	synctest.Test(t, func(t *testing.T) {
		j := &job{t, alarm, dir.disk}
		const args = "- --time t --time-format unix --key k --idle 1s --print values"
		got := j.live(args, "t,k,n\n10,a,1\n", 500*time.Millisecond) + "|" + j.live(args, "", 4*time.Second)
		if got != "[1.0,10000]|[1.0,13000]" {
			t.Error(got)
		}
	})
}

func FuzzPosition(f *testing.F) {
	f.Add([]byte("\x02\x00\x00\x01\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x01a\x01b\x00\x02\x02\x02"), []byte("\x02\x01n\x01k\x011\x01f\x02"))
	f.Add([]byte{4}, []byte("\xff\xff\xff\xff\xff\xff\xff\xff\xff\x01"))
	f.Fuzz(func(t *testing.T, own, event []byte) {
		c := &folder.Contents{Position: folder.Position{Own: own}, Events: []folder.Event{{Number: uint64(len(own) + 1), Data: event}}}
		if err := keep.ReadPosition(c); err == nil && len(own) < 18 {
			t.Errorf("%q is too short to be a position", own)
		}
	})
}
