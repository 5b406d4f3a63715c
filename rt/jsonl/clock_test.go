package jsonl

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"rizzo2go/rt/internal/emit"
)

// A live session runs on the real clock, which synctest makes exact, and records itself.
type live struct {
	t         *testing.T
	in        *io.PipeWriter
	out       transcript
	record    string
	interrupt context.CancelFunc
	status    chan int
}

func startLive(t *testing.T, e Engine, opts Options) *live {
	ctx, cancel := context.WithCancel(context.Background())
	in, feed := io.Pipe()
	l := &live{t: t, in: feed, record: filepath.Join(t.TempDir(), "log"), interrupt: cancel, status: make(chan int)}
	opts.Record = l.record
	go func() { l.status <- Serve(ctx, e, opts, in, &l.out, &l.out) }()
	t.Cleanup(func() { feed.Close() })
	return l
}

func (l *live) sendAfter(ms time.Duration, lines string) {
	time.Sleep(ms * time.Millisecond)
	if _, err := io.WriteString(l.in, lines+"\n"); err != nil {
		l.t.Fatal(err)
	}
	synctest.Wait()
}

func (l *live) expect(status int, out, record string) {
	l.t.Helper()
	gotStatus := <-l.status
	gotRecord, err := os.ReadFile(l.record)
	oneLine := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	if gotStatus != status || oneLine(l.out.String()) != oneLine(out) || oneLine(string(gotRecord)) != record {
		l.t.Errorf("status %d, output:\n%srecord (%v):\n%s", gotStatus, &l.out, err, gotRecord)
	}
}

func (l *live) expectReplay(e Engine) {
	l.t.Helper()
	record, _ := os.ReadFile(l.record)
	if out, messages, _ := serveAll(e, Options{Virtual: true}, strings.NewReader(string(record))); out+messages != l.out.String() {
		l.t.Errorf("the run printed\n%sbut its replay printed\n%s%s", &l.out, out, messages)
	}
}

const addOne = `{"chan":"add","value":1}`

func TestFlushesOnlyBeforeWaiting(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		l := startLive(t, new(adder), Options{})
		l.sendAfter(1, strings.Repeat(addOne+"\n", 100))
		if !strings.HasSuffix(l.out.String(), `{"step":100,"value":100}`+"\n") || l.out.writes != 2 {
			t.Errorf("%d writes:\n%s", l.out.writes, &l.out)
		}
		l.in.Close()
		<-l.status
	})
}

func TestLateWakeUpFiresInOrder(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		e := &adder{period: 100}
		e.onStep = func() {
			e.onStep = nil
			time.Sleep(250 * time.Millisecond)
		}
		l := startLive(t, e, Options{})
		l.sendAfter(30, addOne+"\n"+addOne)
		time.Sleep(300 * time.Millisecond)
		l.in.Close()
		l.expect(0, `{"step":0,"value":0} {"step":1,"value":1} {"step":1,"time":100,"value":1001} {"step":1,"time":200,"value":2001}
			{"step":2,"value":2002} {"step":2,"time":300,"value":3002}`,
			`{"time":30} `+addOne+` {"time":280} `+addOne+` {"time":300}`)
		l.expectReplay(&adder{period: 100})
	})
}

func TestKeepRunningUntilInterrupted(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		l := startLive(t, &adder{period: 100}, Options{KeepRunning: true})
		l.in.Close()
		time.Sleep(250 * time.Millisecond)
		l.interrupt()
		l.expect(130, `{"step":0,"value":0} {"step":0,"time":100,"value":1000} {"step":0,"time":200,"value":2000}`, `{"time":100} {"time":200}`)
		l.expectReplay(&adder{period: 100})
	})
}

func TestKeepRunningEndsWithoutTimers(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		l := startLive(t, new(adder), Options{KeepRunning: true})
		l.in.Close()
		l.expect(0, `{"step":0,"value":0}`, "")
	})
}

func TestAHangingStepHidesNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		e, hang := new(adder), make(chan struct{})
		defer close(hang)
		e.onStep = func() {
			if e.total == 1 {
				<-hang
			}
		}
		l := startLive(t, e, Options{})
		l.sendAfter(5, addOne+"\n"+addOne)
		time.Sleep(2 * emit.Patience)
		if record, _ := os.ReadFile(l.record); strings.Count(string(record), addOne) != 2 || !strings.Contains(l.out.String(), `"step":1`) {
			t.Errorf("while it hangs, the output is\n%sand the record\n%s", &l.out, record)
		}
		l.interrupt()
		l.expect(130, `{"step":0,"value":0} {"step":1,"value":1}`, `{"time":5} `+addOne+" "+addOne)
	})
}
