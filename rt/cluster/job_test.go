//go:build unix

package cluster_test

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

func (p *process) leave() {
	p.t.Helper()
	p.signal(syscall.SIGTERM)
	p.ends(0)
}

func has(t *testing.T, m *jetstream.RawStreamMsg, header, text string) {
	t.Helper()
	if got := m.Header.Get(header); !strings.Contains(got, text) {
		t.Errorf("%s of %s is %q; want %q in it", header, m.Subject, got, text)
	}
}

func TestAnyStringIsAKey(t *testing.T) {
	t.Parallel()
	ledger, s := program(t, "ledger"), newSite(t, 1, "")
	s.worker(ledger, "--time=at", "--idle=never", "--cache=1")
	var events string
	for round := range 2 {
		for i, key := range []string{"plain", "a.b", "a%2Eb", "%", "%%", "*", ">", "a b\r\nPUB x 0", "é😀", "\x00", strings.Repeat("long.", 2000)} {
			events += entry(key, epoch+int64(round*10_000+i), i)
		}
	}
	got := s.run(ledger, write(t, t.TempDir(), "events.json", events), "--key=account", "--time=at", "--drain=1m").ends(0)
	if wrong := difference(got, interpreted(t, events, "--drain=1m")); wrong != "" {
		t.Fatal(wrong)
	}
	s.shows("j.out.balance.plain", "0", "0", "0")
	s.shows("j.out.balance.a%2Eb", "0", "1", "2")
	s.publish("j.in.entries.%", `{"at":"2024-01-01T00:00:00Z","amount":7}`)
	has(t, s.shows("j.out.balance.%", "0", "7")[1], "Rizzo-Time", "1704067200000")
}

func TestBadEventsDoNotBlock(t *testing.T) {
	t.Parallel()
	s := newSite(t, 1, "")
	w := s.worker(program(t, "ledger"), "--time=at", "--late=error", "--partitions=1", "--idle=never")
	good := entry("", epoch, 5)
	s.publish("j.in.entries.k", good)
	cases := []struct{ subject, body, reason string }{
		{"j.in.entries.k", `{"at":1700000000,"amount":"x"}`, "Int"},
		{"j.in.entries.k", "\xff{", "JSON"},
		{"j.in.entries.k", `{"amount":1}`, `neither the field "at"`},
		{"j.in.entries.k", `{"at":"03/04/2024","amount":1}`, "--time-format"},
		{"j.in.entries.k", `{"at":"2999-01-01","amount":1}`, "--max-ahead"},
		{"j.in.entries.k", entry("", epoch-1, 1), "late"},
		{"j.in.nothing.k", good, "the inputs are: entries"},
		{"j.in.entries.10.0.0.1", good, "%2E"},
		{"j.in.entries.50%", good, "write this key as 50%25"},
		{"j.in.entries." + strings.Repeat("k", 3900), good, "this key is long"},
	}
	var bodies []string
	for _, c := range cases {
		s.publish(c.subject, c.body)
		bodies = append(bodies, c.body)
	}
	s.publish("j.in.entries.k", `{"amount":2}`, "Rizzo-Time", strconv.Itoa(epoch+1))
	has(t, s.shows("j.out.>", "0", "5", "7")[2], "Rizzo-Step", "2")
	for i, m := range s.shows("j.bad.>", bodies...) {
		has(t, m, "Rizzo-Reason", cases[i].reason)
		has(t, m, "Rizzo-Subject", cases[i].subject[:14])
	}
	await(t, "the metrics count them", func() bool {
		return w.metric("rizzo_bad_events_total") == 10 && w.metric("rizzo_events_total") == 12 && w.metric("rizzo_keys") == 1 && w.metric("rizzo_timers") == 1
	})
}

func TestFailingStepLeavesItsKey(t *testing.T) {
	t.Parallel()
	strain, s := program(t, "strain"), newSite(t, 1, "")
	s.worker(strain).leave()
	for _, n := range []string{"-1", "2", "3", "-2", "4", "-3"} { // all in one commit
		s.publish("j.in.grow.k", n)
	}
	s.worker(strain)
	has(t, s.shows("j.out.size.k", "2", "5", "9")[2], "Rizzo-Step", "3")
	s.publish("j.in.grow.k", "-4")
	s.publish("j.in.grow.k", "1")
	s.shows("j.out.size.k", "2", "5", "9", "10")
	has(t, s.shows("j.bad.event.k", "-1", "-2", "-3", "-4")[0], "Rizzo-Reason", "negative")

	s.publish("j.in.later.stuck", "-1")
	await(t, "the deadline fails", func() bool { return len(s.messages("j.bad.timer.stuck")) == 1 })
	s.publish("j.in.grow.stuck", "1")
	has(t, s.shows("j.bad.event.stuck", "1")[0], "Rizzo-Reason", "earlier deadline")
	s.publish("j.in.later.k", "2")
	s.shows("j.out.echo.>", `"yy"`)
}

func TestStateAndOutputsExceedAMessage(t *testing.T) {
	t.Parallel()
	strain, s := program(t, "strain"), newSite(t, 1, "max_payload: 128KB")
	w := s.worker(strain, "--expire=1h", "--time=at")
	s.publish("j.in.grow.k", "10000000", "Rizzo-Time", "1000")
	s.shows("j.out.size.k", "10000000")
	w.kill()
	s.worker(strain, "--expire=1h", "--time=at")
	got := s.run(strain, "show="+write(t, t.TempDir(), "show.csv", "at,id\n2000,k\n"), "--key=id", "--time=at", "--time-format=unix-ms",
		"--print=values", "--drain=2h").ends(0)
	if got != `"`+strings.Repeat("x", 10_000_000)+"\"\n" {
		t.Fatalf("got %d bytes: %.40s", len(got), got)
	}
	await(t, "the expired key and the spills are gone", func() bool { return len(s.messages("j.state.*.key.>"))+len(s.messages("j.state.*.spill.*")) == 0 })
}

func TestBurstSurvivesAKill(t *testing.T) {
	t.Parallel()
	strain, s := program(t, "strain"), newSite(t, 1, "limits { batch { max_msgs: 20 } }")
	var want []string
	for n := range 2000 {
		want = append(want, strconv.Itoa(n+1))
	}
	for attempt := 0; ; attempt++ {
		w, subject := s.worker(strain, "--partitions=1"), "j.out.counted.k"+strconv.Itoa(attempt)
		s.publish("j.in.burst.k"+strconv.Itoa(attempt), "2000")
		await(t, "the burst begins", func() bool {
			_, err := s.stream("j_out").GetLastMsgForSubject(t.Context(), subject)
			return err == nil
		})
		w.kill()
		cut := len(s.messages(subject)) < len(want)-40
		w = s.worker(strain)
		await(t, "the burst ends", func() bool { return !strings.Contains(string(s.messages("j.state.0.commit")[0].Data), "Pieces") })
		s.shows(subject, want...)
		if w.leave(); cut {
			return
		}
		if attempt == 20 {
			t.Fatal("no kill came in the middle of a burst")
		}
	}
}

func TestTimersOfKeysThatAreNotLoaded(t *testing.T) {
	t.Parallel()
	ledger, s := program(t, "ledger"), newSite(t, 1, "")
	flags := []string{"--time=at", "--idle=never", "--cache=1", "--partitions=2", "--expire=1h"}
	w := s.worker(ledger, flags...)
	var events strings.Builder
	for i := range 1500 {
		events.WriteString(entry("key"+strconv.Itoa(i), epoch+int64(i*i/100), i))
	}
	got := s.run(ledger, write(t, t.TempDir(), "events.json", events.String()), "--key=account", "--time=at").ends(0)
	await(t, "the keys are stored, not loaded", func() bool { return w.metric("rizzo_keys") == 1500 && w.metric("rizzo_loaded_keys") == 0 })
	if w.kill(); len(s.messages("j.state.*.due.>")) == 0 || strings.Count(got, "settled") == 1500 {
		t.Fatal("no timer is pending in a page")
	}
	w = s.worker(ledger, flags...)
	for p := range 2 {
		s.publish(fmt.Sprintf("j.part.%d.clock", p), strconv.Itoa(epoch+2*3_600_000))
	}
	await(t, "all keys have expired", func() bool { return len(s.messages("j.state.*.key.*"))+len(s.messages("j.state.*.due.>")) == 0 })
	await(t, "the metrics agree", func() bool {
		return w.metric("rizzo_timer_steps_total") > 0 && w.metric("rizzo_keys")+w.metric("rizzo_timers") == 0
	})
	if wrong := difference(s.printed(), interpreted(t, events.String(), "--drain=2h")); wrong != "" {
		t.Fatal(wrong)
	}
}

func TestQuietPartitionFollowsTheWallClock(t *testing.T) {
	t.Parallel()
	s := newSite(t, 1, "")
	s.worker(program(t, "strain"), "--time=at", "--idle=100ms", "--lateness=200ms", "--cache=1")
	s.publish("j.in.later.k", "3", "Rizzo-Time", "5000")
	has(t, s.shows("j.out.echo.k", `"yyy"`)[0], "Rizzo-Time", "5300")
}

// With one partition there is one clock, so even late events run as they do on one machine.
func TestLatenessAgreesWithRun(t *testing.T) {
	t.Parallel()
	for _, late := range []string{"--late=now", "--late=drop"} {
		ledger, s := program(t, "ledger"), newSite(t, 1, "")
		flags := []string{"--lateness=3s", "--expire=7s", late}
		begin := func() *process {
			return s.worker(ledger, append(flags, "--time=at", "--idle=never", "--partitions=1")...)
		}
		w, random, events, high := begin(), rand.New(rand.NewPCG(3, 4)), "", int64(0)
		for i := range int64(400) {
			key, at := "k"+strconv.Itoa(random.IntN(15)), epoch+500*(i-random.Int64N(9))
			events, high = events+entry(key, at, int(i)), max(high, at)
			if s.publish("j.in.entries."+key, entry(key, at, int(i))); i == 200 {
				await(t, "half have been read", func() bool { return w.metric("rizzo_events_total") == 201 })
				w.kill()
				w = begin()
			}
		}
		s.publish("j.part.0.clock", strconv.FormatInt(high, 10))
		await(t, "all have been read", func() bool { return s.position(0) == 401 })
		if wrong := difference(s.printed(), interpreted(t, events, flags...)); wrong != "" {
			t.Fatal(late, wrong)
		}
		await(t, "some were late", func() bool { return w.metric("rizzo_late_events_total") > 0 })
	}
}

func TestHealthWhileTheServerIsAway(t *testing.T) {
	t.Parallel()
	s := newSite(t, 1, "")
	w := s.worker(program(t, "strain"))
	health := func(want int) {
		await(t, "the health is "+http.StatusText(want), func() bool { status, _ := w.get("/healthz"); return status == want })
	}
	health(http.StatusOK)
	s.publish("j.in.grow.k", "1")
	s.shows("j.out.size.k", "1")
	s.servers[0].kill()
	health(http.StatusServiceUnavailable)
	s.startServer(0)
	health(http.StatusOK)
	s.stream("j_in")
	s.publish("j.in.grow.k", "1")
	s.shows("j.out.size.k", "1", "2")
	if !strings.HasPrefix(w.after(`/healthz" address=`), "127.0.0.1:") {
		t.Error("the metrics are not on loopback")
	}
}

func TestOldMessagesAreDeleted(t *testing.T) {
	t.Parallel()
	strain, s := program(t, "strain"), newSite(t, 1, "")
	w := s.worker(strain, "--retain=1s", "--partitions=4")
	s.publish("j.in.grow.k", "3")
	for range 10_500 { // for one partition, so that the others fall behind
		must(s.js.PublishAsync("j.in.later.k", []byte("0"), jetstream.WithStallWait(time.Minute)))
	}
	await(t, "both streams are trimmed", func() bool {
		in := s.stream("j_in").CachedInfo().State
		return in.LastSeq > 10_500 && in.Msgs < 10_000 && w.metric("rizzo_outputs_total") > 0 && len(s.messages("j.out.>")) == 0
	})
	w.leave()
	s.worker(strain)
	if got := s.run(strain, "grow="+write(t, t.TempDir(), "one.csv", "id,value\nk,1\n"), "--key=id", "--print=values", "--only=size").ends(0); got != "4\n" {
		t.Errorf("after trimming, the size is %q", got)
	}
}
