//go:build unix

package cluster_test

import (
	"bytes"
	"testing"
)

const common = `input amounts : Chan Int

output seen : Sig Nat
seen = Signal.count (Signal.events amounts)
`

func TestUpgrades(t *testing.T) {
	t.Parallel()
	first := programOf(t, "first", common+`
output total : Sig Int
total = scanAwait (+) 0 (Signal.events amounts)
`)
	doubled := programOf(t, "doubled", common+`
output total : Sig Int
total = scanAwait (\t n -> t + 2 * n) (Maybe.withDefault 0 (State.before "total")) (Signal.events amounts)

output quiet : Later (Sig Bool)
quiet = Signal.events amounts & Time.silent 200 & Signal.changes & Signal.take 1
`)
	misfit := programOf(t, "misfit", common+`
output total : Sig Nat
total = const (Maybe.withDefault 0 (State.before "total"))
`)
	s := newSite(t, 1, "")
	old := s.worker(first, "--partitions=2")
	s.publish("j.in.amounts.a", "5")
	s.publish("j.in.amounts.b", "-7")
	s.shows("j.out.total.a", "0", "5")
	s.shows("j.out.total.b", "0", "-7")

	s.run(doubled).ends(1, "would lose part of the state", "kept: seen", "--upgrade")
	s.run(misfit, "--upgrade").ends(1, `cannot upgrade the key "b"`, "nothing has been changed")
	s.run(doubled, "--rollback=program").ends(1, "never run this program")
	s.publish("j.in.amounts.a", "1")
	s.shows("j.out.total.a", "0", "5", "6")

	newer := s.worker(doubled, "--upgrade")
	old.ends(0, "a newer version")
	s.shows("j.out.quiet.b", "true") // a new timer starts for a key that gets no event
	s.publish("j.in.amounts.a", "10")
	s.shows("j.out.total.a", "0", "5", "6", "6", "26")
	s.shows("j.out.seen.a", "0", "1", "2", "3")
	s.run(first).ends(1, "version 1 of the job j, which has gone on to version 2")
	s.run(first, "--upgrade").ends(1, "--rollback")

	s.run(doubled, "--expire=1h").ends(1, "no --expire where this run has --expire=3600000ms")
	expiring := s.worker(doubled, "--expire=1h", "--upgrade")
	newer.ends(0)

	s.worker(first, "--rollback=state")
	expiring.ends(0)
	s.publish("j.in.amounts.a", "100")
	s.shows("j.out.total.a", "0", "5", "6", "6", "26", "106")
	s.shows("j.bad.>")
}

// The list of versions is only polled, so it is the commit record that keeps an old worker off newer state.
func TestOldWorkerLeavesANewerPartition(t *testing.T) {
	t.Parallel()
	s := newSite(t, 1, "")
	w := s.worker(program(t, "strain"), "--partitions=1")
	s.publish("j.in.grow.k", "1")
	s.shows("j.out.size.k", "1")
	s.publish("j.state.0.commit", `{"Version":2,"Position":1}`, "Nats-Rollup", "sub")
	s.publish("j.in.grow.k", "1")
	w.ends(0, "a newer version")
	s.shows("j.out.size.k", "1")
}

func TestDamagedKeyIsLeftAlone(t *testing.T) {
	t.Parallel()
	strain := program(t, "strain")
	for subject, cache := range map[string]string{"j.state.0.key.k": "--cache=1", "j.state.0.journal": "--cache=9"} {
		s := newSite(t, 1, "")
		w := s.worker(strain, "--partitions=1", cache)
		s.publish("j.in.grow.k", "1")
		s.shows("j.out.size.k", "1")
		if cache == "--cache=1" {
			s.publish("j.in.grow.next", "1")
			await(t, "the key leaves memory", func() bool { return len(s.messages(subject)) == 1 })
		}
		w.leave()
		damaged := s.messages(subject)[0].Data
		damaged[len(damaged)-1]++
		s.publish(subject, string(damaged), "Nats-Rollup", "sub")
		s.worker(strain)
		s.publish("j.in.grow.k", "2")
		s.publish("j.in.grow.other", "3")
		s.shows("j.out.size.other", "3")
		s.shows("j.out.size.k", "1")
		has(t, s.shows("j.bad.event.k", "2")[0], "Rizzo-Reason", "damaged")
		if kept := s.messages("j.state.0.key.k")[0].Data; len(kept) < 20 || !bytes.HasSuffix(damaged, kept) {
			t.Errorf("the damaged key in %s has been changed", subject)
		}
	}
}
