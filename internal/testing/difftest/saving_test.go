package difftest

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"rizzo2go/internal/freeze"
	"rizzo2go/internal/interp"
	"rizzo2go/internal/optimize"
	"rizzo2go/internal/testing/difftest/harness"
	"rizzo2go/internal/tool/verify"
	"rizzo2go/rt/state"
)

var savers = flag.Int("saving", 60, "how many programs to save and restore")

// A relay hands the state of one sample from the interpreter to a build with every pass, from that to a build with few,
// and from that to the interpreter again. Each run must print what the interpreter printed for the program as written.
type relay struct {
	*sample
	builds  [2]*trial
	failure error
}

func TestSavedStateAgrees(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	var c census
	for next := *firstSeed; c.kept < *savers && !t.Failed(); {
		for _, r := range (workshop{T: t}).relay(c.take(t, &next, min(*savers-c.kept, buildsPerLink/2))) {
			t.Errorf("seed %d: %v\n%s", r.seed, r.failure, r.sample)
		}
	}
	t.Logf("%d programs", c.kept)
}

// relay gives the samples that fail.
func (w workshop) relay(samples []*sample) (relays []*relay) {
	var trials []*trial
	for _, s := range samples {
		frozen, err := freeze.Program(s.checked)
		w.must(err)
		r, few := &relay{sample: s}, optimize.None
		if s.seed%2 == 0 {
			few = rotating(s.seed / 2)
		}
		for i, passes := range []optimize.Passes{optimize.All, few} {
			r.builds[i] = &trial{sample: &sample{seed: s.seed, checked: frozen}, setting: setting{passes: passes}}
		}
		relays, trials = append(relays, r), append(trials, r.builds[:]...)
	}
	defer w.try(trials)()
	each(relays, func(_ int, r *relay) { r.failure = w.handOver(r) })
	return slices.DeleteFunc(relays, func(r *relay) bool { return r.failure == nil })
}

func (w workshop) handOver(r *relay) error {
	random := rand.New(rand.NewPCG(r.seed, 1))
	cuts := func(from [][]byte) map[int][]byte {
		cut := map[int][]byte{}
		for step := range max(len(from), len(r.events)) {
			if draw := random.IntN(8); draw == 0 && step < len(from) {
				cut[step] = from[step]
			} else if draw == 1 {
				cut[step] = nil
			}
		}
		return cut
	}
	saved, err := r.interpret(cuts(nil))
	for i := 0; i < len(r.builds) && err == nil; i++ {
		if saved, err = w.runLeg(r, r.builds[i], cuts(saved)); err != nil {
			err = fmt.Errorf("with %v: %w", r.builds[i].setting, err)
		}
	}
	if err == nil {
		_, err = r.interpret(cuts(saved))
	}
	return err
}

func (r *relay) interpret(cut map[int][]byte) ([][]byte, error) {
	pattern, err := interp.New(r.builds[0].checked, interp.Options{})
	if err != nil {
		return nil, err
	}
	var got, messages bytes.Buffer
	run := harness.Relay{Cut: cut}
	if status := run.Serve(func() state.Engine { return pattern.Another(nil) }, input(r.events), &got, &messages); status != 0 {
		fmt.Fprintf(&got, "(exit status %d)\n", status)
	}
	if !bytes.Equal(got.Bytes(), r.checks[0].want) {
		return nil, fmt.Errorf("the interpreter, %s, prints\n%s%s", harness.Saving, &got, &messages)
	}
	return run.Saved, nil
}

func (w workshop) runLeg(r *relay, t *trial, cut map[int][]byte) (saved [][]byte, err error) {
	if t.failure != nil {
		return nil, t.failure
	}
	leg := harness.Leg{File: filepath.Join(filepath.Dir(t.executable), t.name+".json")}
	text, _ := json.Marshal(cut) // both are plain data
	argument, _ := json.Marshal(leg)
	if err := os.WriteFile(leg.File, text, 0o666); err != nil {
		return nil, err
	}
	if d, err := verify.Compare(w.Context(), r.checks[0].want, r.events, t.executable, t.name, harness.Saving, string(argument)); err != nil {
		return nil, err
	} else if d != nil {
		d.Events = nil // the sample has them
		return nil, d
	}
	if text, err = os.ReadFile(leg.File); err != nil {
		return nil, err
	}
	return saved, json.Unmarshal(text, &saved)
}

var savingFaults = []fault{
	{name: "lost sharing", files: "rt/state/writer.go", find: `w\.seen\[t\.object\]; ok`, replace: "w.seen[t.object]; ok && t.kind == visitShared"},
	{name: "wrong heap order", files: "rt/state/compiled.go", find: `built := p\.Build`, replace: "m.Backwards(); defer m.Forwards(); $0"},
	{name: "a lost timer", files: "rt/saved.go", find: `c := m\.newTimer\(deadline, period\)`, replace: "c := m.StoppedTimer()"},
}

// backwards makes each restored signal go first in the heap order, where it should go last.
const backwards = `package rt

func (m *Machine) Backwards() { m.running = m.end.next }
func (m *Machine) Forwards()  { m.running = &m.end }
`

func TestPlantedSavingFaultsAreCaught(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	for _, f := range savingFaults {
		t.Run(f.name, func(t *testing.T) {
			w := workshop{t, func(dir string) {
				f.plant(t, dir)
				workshop{T: t}.must(os.WriteFile(filepath.Join(dir, "rt", "backwards.go"), []byte(backwards), 0o666))
			}}
			var c census
			var seed uint64
			caught := 0
			for c.kept < *bitten || caught == 0 && c.kept < *savers {
				for _, r := range w.relay(c.take(t, &seed, 6)) {
					if caught++; r.builds[0].failure != nil {
						t.Errorf("seed %d: the fault must still build: %v", r.seed, r.failure)
					}
				}
			}
			if t.Logf("caught by %d of %d programs", caught, c.kept); caught == 0 {
				t.FailNow()
			}
		})
	}
}
