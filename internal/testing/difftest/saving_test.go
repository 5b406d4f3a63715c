package difftest

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"rizzo2go/internal/freeze"
	"rizzo2go/internal/interp"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/internal/optimize"
	"rizzo2go/internal/testing/difftest/harness"
	"rizzo2go/internal/tool/verify"
	"rizzo2go/rt/state"
)

var savers = flag.Int("saving", 60, "how many programs to save and restore")

// A relay hands the state of one sample from the interpreter to a build with every pass, from that to a build with few,
// and from that to the interpreter again. Each run must print what the interpreter printed for the program as written.
// Then all three take one state through an upgrade, and must agree again.
type relay struct {
	*sample
	builds  [2]*trial
	signals []int // the interpreter's, after each step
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
	random, want := rand.New(rand.NewPCG(r.seed, 1)), r.checks[0].want
	cuts := func(from [][]byte) harness.Route {
		cut := map[int][]byte{}
		for step := range max(len(from), len(r.events)) {
			if draw := random.IntN(8); draw == 0 && step < len(from) {
				cut[step] = from[step]
			} else if draw == 1 {
				cut[step] = nil
			}
		}
		return harness.Route{Cut: cut}
	}
	interpret := func(route harness.Route) ([][]byte, error) {
		got, saved, err := r.interpret(route, interp.Options{})
		if err == nil && !bytes.Equal(got, want) {
			err = fmt.Errorf("the interpreter, %s, prints\n%s", harness.Saving, got)
		}
		return saved, err
	}
	saved, err := interpret(cuts(nil))
	for i := 0; i < len(r.builds) && err == nil; i++ {
		saved, err = w.runLeg(r, r.builds[i], cuts(saved), want)
	}
	if err == nil {
		_, err = interpret(cuts(saved))
	}
	if err != nil {
		return err
	}

	step := random.IntN(len(saved))
	upgrade := harness.Route{Cut: map[int][]byte{step: saved[step]}, Stored: edited(r.builds[0].checked.Stored, random)}
	if want, _, err = r.interpret(upgrade, limited); errors.Is(err, interp.ErrTooMuchWork) {
		return nil
	} else if err != nil {
		return fmt.Errorf("the interpreter, after an upgrade at step %d: %w", step, err)
	}
	for _, t := range r.builds {
		if _, err := w.runLeg(r, t, upgrade, want); err != nil {
			return fmt.Errorf("after an upgrade at step %d, %w", step, err)
		}
	}
	return nil
}

// edited gives the catalogue that a program would have had with other code in some top-level values.
func edited(stored *typed.Stored, random *rand.Rand) []byte {
	var catalogue struct{ Forms []struct{ ID string } }
	_ = json.Unmarshal(stored.Catalogue, &catalogue) // freeze wrote it
	text, changed := stored.Catalogue, map[*typed.Form]bool{}
	for _, f := range stored.Forms {
		if changed[f] = f.Defines() && random.IntN(3) == 0 || slices.ContainsFunc(f.Reaches, func(v *typed.Form) bool { return changed[v] }); changed[f] {
			id := catalogue.Forms[f.Index].ID
			text = bytes.Replace(text, []byte(id), []byte("old "+id), 1)
		}
	}
	return text
}

// interpret gives what the run prints, and why its machine stopped if it did.
func (r *relay) interpret(route harness.Route, opts interp.Options) (printed []byte, saved [][]byte, err error) {
	pattern, err := interp.New(r.builds[0].checked, opts)
	if err != nil {
		return nil, nil, err
	}
	var got, messages bytes.Buffer
	run := harness.Relay{Route: route}
	status := run.Serve(func() state.Engine { return pattern.Another(nil) }, input(r.events), &got, &messages)
	if status != 0 {
		fmt.Fprintf(&got, "(exit status %d)\n", status)
	}
	if err = run.Engine.(*interp.Machine).Err(); err == nil && status > 1 { // 1 is for an event that was refused
		err = errors.New(messages.String())
	}
	if r.signals == nil {
		r.signals = run.Signals
	}
	return got.Bytes(), run.Saved, err
}

func (w workshop) runLeg(r *relay, t *trial, route harness.Route, want []byte) (saved [][]byte, err error) {
	if t.failure != nil {
		return nil, t.failure
	}
	if fuse, _ := optimize.Named("fuse"); t.passes&fuse != 0 {
		route.Unfused = r.signals
	}
	leg := harness.Leg{File: filepath.Join(filepath.Dir(t.executable), t.name+".json")}
	text, _ := json.Marshal(route) // both are plain data
	argument, _ := json.Marshal(leg)
	if err := os.WriteFile(leg.File, text, 0o666); err != nil {
		return nil, err
	}
	if d, err := verify.Compare(w.Context(), want, r.events, t.executable, t.name, harness.Saving, string(argument)); err != nil {
		return nil, err
	} else if d != nil {
		d.Events = nil // the sample has them
		return nil, fmt.Errorf("with %v: %w", t.setting, d)
	}
	if text, err = os.ReadFile(leg.File); err != nil {
		return nil, err
	}
	return saved, json.Unmarshal(text, &saved)
}

var savingFaults = []fault{
	{name: "lost sharing", files: "rt/state/writer.go", find: `w\.seen\[t\.object\]; ok`, replace: "w.seen[t.object]; ok && t.kind == visitShared"},
	{name: "wrong heap order", files: "rt/state/compiled.go", find: `built := p\.Build`, replace: "m.Backwards(); defer m.Forwards(); $0"},
	{name: "a shared signal fused", files: "rt/state/fusion.go", find: `f\.refs\[member\] != 0`, replace: "false"},
	{name: "a lost timer", files: "rt/saved.go", find: `t\.schedule\(0, deadline\)`, replace: ""},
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
