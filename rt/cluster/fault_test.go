//go:build unix

package cluster_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"net/url"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// byKey groups printed lines.
func byKey(printed string) map[string][]string {
	lines := map[string][]string{}
	for line := range strings.Lines(printed) {
		var parsed struct{ Key string }
		if err := json.Unmarshal([]byte(line), &parsed); err != nil {
			panic(err)
		}
		lines[parsed.Key] = append(lines[parsed.Key], line)
	}
	return lines
}

// difference describes the first between two runs' outputs for any key, or gives "".
func difference(got, want string) string {
	gotLines, wantLines := byKey(got), byKey(want)
	for _, key := range slices.Sorted(maps.Keys(wantLines)) {
		g, w := append(gotLines[key], "the end"), append(wantLines[key], "the end")
		for i := range w {
			if g[i] != w[i] {
				return fmt.Sprintf("output %d of the key %.40q is\n%.200s\nand should be\n%.200s", i, key, g[i], w[i])
			}
		}
	}
	if len(gotLines) != len(wantLines) || len(want) == 0 {
		return fmt.Sprintf("%d keys have outputs, and %d should", len(gotLines), len(wantLines))
	}
	return ""
}

// printed gives the stored outputs of keys that need no escape in JSON, as a run prints them.
func (s *site) printed() string {
	var lines strings.Builder
	for _, m := range s.messages("j.out.>") {
		tokens := strings.Split(m.Subject, ".")
		fmt.Fprintf(&lines, `{"step":%s,"time":%s,"key":%q,"output":%q,"value":%s}`+"\n",
			m.Header.Get("Rizzo-Step"), m.Header.Get("Rizzo-Time"), must(url.PathUnescape(tokens[3])), tokens[2], m.Data)
	}
	return lines.String()
}

// interpreted gives what the interpreter prints for the ledger on one machine.
func interpreted(t *testing.T, events string, flags ...string) string {
	return start(t, append([]string{compiler(t), "run", "--interp", "testdata/ledger.rizzo", write(t, t.TempDir(), "events.json", events),
		"--key=account", "--time=at"}, flags...)...).ends(0)
}

const epoch = 1_700_000_000_000

func entry(account string, at int64, amount int) string {
	return fmt.Sprintf(`{"account":%s,"at":%d,"amount":%d}`+"\n", must(json.Marshal(account)), at, amount)
}

// A trial is three workers on three servers, with a client that sends events all the while.
type trial struct {
	*site
	begin   func() *process
	workers []*process
	client  *process
	events  bytes.Buffer
	stop    chan struct{}
}

const trialPartitions = 6

func newTrial(t testing.TB, worker func(*site) *process) *trial {
	ledger := program(t, "ledger")
	tr := &trial{site: newSite(t, 3, ""), stop: make(chan struct{})}
	tr.begin = func() *process { return worker(tr.site) }
	tr.workers = []*process{tr.begin(), tr.begin(), tr.begin()}
	for _, w := range tr.workers {
		w.says("taking")
	}
	cmd := exec.Command(ledger, "--nats", tr.url, "--name=j", "--key=account", "--time=at", "--drain=10s", "--format=json", "-")
	in := must(cmd.StdinPipe())
	tr.client = launch(t, cmd)
	go func() {
		defer in.Close()
		random, at, both := rand.New(rand.NewPCG(1, 2)), int64(epoch), io.MultiWriter(&tr.events, in)
		for range 100_000 {
			at += random.Int64N(60)
			if _, err := io.WriteString(both, entry(fmt.Sprintf("10.0.0.%d", random.IntN(1+random.IntN(250))), at, random.IntN(1000))); err != nil {
				return
			}
			select {
			case <-tr.stop:
				return
			case <-time.After(5 * time.Millisecond):
			}
		}
	}()
	tr.recovers()
	return tr
}

// position gives how far a partition has committed.
func (s *site) position(partition int) uint64 {
	var record struct{ Position uint64 }
	for _, m := range s.messages(fmt.Sprintf("j.state.%d.commit", partition)) {
		check(s.t, json.Unmarshal(m.Data, &record))
	}
	return record.Position
}

func (tr *trial) recovers() { tr.passes(100) }

// passes waits until every partition has committed an event that is beyond the next few to be sent.
func (tr *trial) passes(few uint64) {
	tr.t.Helper()
	end := tr.stream("j_in").CachedInfo().State.LastSeq + few
	for partition := range trialPartitions {
		await(tr.t, "every partition is at work", func() bool { return tr.position(partition) > end })
	}
}

func (tr *trial) killWorkers() {
	tr.workers[0].kill()
	tr.recovers()
	tr.workers[0] = tr.begin().says("taking")
	tr.workers[1].kill()
	tr.workers[2].signal(syscall.SIGTERM)
	tr.recovers()
	tr.workers[2].ends(0)
	tr.workers[1], tr.workers[2] = tr.begin().says("taking"), tr.begin().says("taking")
	tr.recovers()
}

// freezeWorker goes on until the woken worker has tried to write. It might not, if a request timed out while it slept.
func (tr *trial) freezeWorker() {
	for attempt := range 9 {
		w := tr.workers[attempt%3]
		before := len(w.log.String())
		w.signal(syscall.SIGSTOP)
		tr.recovers()
		w.signal(syscall.SIGCONT)
		tr.recovers()
		lines := slices.Sorted(strings.Lines(tr.printed()))
		if strings.Contains(w.log.String()[before:], "fenced off") || len(slices.Compact(lines)) < len(lines) {
			return
		}
	}
	tr.t.Fatal("no woken worker tried to write")
}

func (s *site) leader(stream string) int {
	return must(strconv.Atoi(strings.TrimPrefix(s.stream(stream).CachedInfo().Cluster.Leader, "n")))
}

func (tr *trial) killLeader(stream string) {
	leader := tr.leader(stream)
	tr.servers[leader].kill()
	tr.recovers()
	tr.startServer(leader)
	tr.recovers()
}

func (tr *trial) restartAll() {
	for _, p := range slices.Concat(tr.servers, tr.workers) {
		p.signal(syscall.SIGKILL)
	}
	for i := range tr.workers {
		tr.workers[i] = tr.begin()
	}
	for i, server := range tr.servers {
		server.kill()
		tr.startServer(i)
	}
	tr.recovers()
}

// verdict ends the input, and compares both the stream and what the client printed with a run on one machine.
func (tr *trial) verdict(t *testing.T) string {
	close(tr.stop)
	printed := tr.client.ends(0)
	want := interpreted(t, tr.events.String(), "--expire=20s", "--drain=10s")
	t.Logf("%d events, %d outputs", strings.Count(tr.events.String(), "\n"), strings.Count(want, "\n"))
	return difference(tr.printed(), want) + difference(printed, want)
}

func TestFaultsChangeNoOutput(t *testing.T) {
	ledger := program(t, "ledger")
	started := 0
	tr := newTrial(t, func(s *site) *process {
		started++
		cache := []string{"--cache=20", "--cache=1000"}[started%2] // so keys move into journals and out of them
		return s.run(ledger, "--time=at", "--idle=never", "--expire=20s", "--lease=2s", cache, "--partitions", strconv.Itoa(trialPartitions))
	})
	for _, fault := range []struct {
		name  string
		cause func()
	}{
		{"killed workers", tr.killWorkers}, {"a frozen worker", tr.freezeWorker},
		{"a killed leader of the outputs", func() { tr.killLeader("j_out") }}, {"a killed leader of the input", func() { tr.killLeader("j_in") }},
		{"a restart of everything", tr.restartAll},
	} {
		began := time.Now()
		fault.cause()
		t.Logf("%s: %s", fault.name, time.Since(began).Round(time.Second))
	}
	if wrong := tr.verdict(t); wrong != "" {
		t.Fatal(wrong)
	}
}

// service makes a module that may import NATS, and generates a worker's package in it from a copy of a program.
func service(t *testing.T, source, pkg string) string {
	dir := t.TempDir()
	var mod strings.Builder
	for line := range strings.Lines(string(must(os.ReadFile("go.mod")))) {
		if !strings.Contains(line, "rizzo2go") {
			mod.WriteString(line)
		}
	}
	write(t, dir, "go.mod", "module example.com/service\n"+mod.String())
	write(t, dir, "go.sum", string(must(os.ReadFile("go.sum"))))
	start(t, compiler(t), "gen", "--nats", write(t, dir, pkg+"/"+pkg+".rizzo", string(must(os.ReadFile(source))))).ends(0)
	return dir
}

// TestFaultsNeedTheFence edits the copy of the runtime that gen makes, so the worker itself has no such switch.
func TestFaultsNeedTheFence(t *testing.T) {
	dir := service(t, "testdata/ledger.rizzo", "ledger")
	write(t, dir, "main.go", string(must(os.ReadFile("testdata/unfenced.go.txt"))))
	write(t, dir, "internal/rizzort/cluster/internal/store/fence.go", `package store
func (l *Log) fence(commit Message) Message { return commit }
func (l *Log) overtaken(uint64) bool { return false }`)
	unfenced := built(t, "unfenced", func(path string) *exec.Cmd { return goBuild(dir, path, ".") })
	tr := newTrial(t, func(s *site) *process { return start(t, unfenced, s.url) })
	tr.freezeWorker()
	wrong := tr.verdict(t)
	if t.Log(wrong); wrong == "" {
		t.Fatal("the outputs are right without the fence, so the test of faults shows nothing")
	}
}
