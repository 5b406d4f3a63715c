package folder_test

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"strconv"
	"sync"
	"testing"

	"rizzo2go/rt/internal/folder"
	"rizzo2go/rt/internal/folder/faulty"
)

var (
	dir      = filepath.Join("var", "state")
	identity = folder.Identity{Catalogue: []byte("catalogue"), Host: folder.CommandLine, Keyed: true, Key: "ip", Time: "at"}
)

const lastClock, upgradeClock = 24, 15

// step gives the changes of the commit at a clock, and makes them in a model.
func step(clock int64, model map[string]string) *folder.Changes {
	var c folder.Changes
	if clock == upgradeClock {
		clear(model)
	}
	chance := rand.New(rand.NewPCG(uint64(clock), 0))
	for range 3 {
		key := strconv.Itoa(chance.IntN(4))
		if delete(model, key); chance.IntN(4) == 0 {
			c.Remove(key)
			continue
		}
		state := bytes.Repeat([]byte{byte(clock)}, chance.IntN(40_000))
		c.Put(folder.Instance{Key: key, Steps: clock, State: state})
		model[key] = fmt.Sprint(clock, string(state))
	}
	return &c
}

// work commits from where the folder stands until something fails, and gives the last clock that was acknowledged.
func work(disk folder.Disk) (acknowledged int64, err error) {
	f, c, err := folder.Open(disk, dir)
	if err != nil {
		return 0, err
	}
	if c != nil {
		acknowledged = c.Clock
	}
	for done := int64(0); ; done = acknowledged {
		clock := acknowledged + 1
		if clock > lastClock {
			return done, f.Close()
		}
		at, changes := folder.Position{Clock: clock}, step(clock, map[string]string{})
		if clock == upgradeClock {
			_, _ = f.Backup() // a failure is final, so Replace gives it too
		}
		if clock == 1 || clock == upgradeClock {
			err = f.Replace(identity, at, changes)
		} else {
			err = f.Commit(at, changes)
		}
		if err != nil {
			f.Close()
			return done, err
		}
		acknowledged = clock
	}
}

var models = sync.OnceValue(func() []map[string]string {
	all := []map[string]string{{}}
	for clock := int64(1); clock <= lastClock; clock++ {
		all = append(all, maps.Clone(all[clock-1]))
		step(clock, all[clock])
	}
	return all
})

// holds checks that the disk has the whole state of some commit that is no older than a clock.
func holds(disk *faulty.Disk, dir string, least int64) error {
	f, c, err := folder.Open(disk.Restart(), dir)
	if err != nil {
		return err
	}
	defer f.Close()
	if c == nil {
		c = new(folder.Contents)
	}
	got := map[string]string{}
	for _, in := range c.Instances {
		got[in.Key] = fmt.Sprint(in.Steps, string(in.State))
	}
	if c.Clock < least || c.Cut || !maps.Equal(got, models()[c.Clock]) {
		return fmt.Errorf("commit %d was acknowledged, and the folder holds commit %d with %d keys", least, c.Clock, len(got))
	}
	if c.Clock >= upgradeClock && dir == filepath.Join("var", "state") {
		return holds(disk, filepath.Join(dir, "before-upgrade-1"), upgradeClock-1)
	}
	return nil
}

func TestNoFailureLosesWhatWasAcknowledged(t *testing.T) {
	whole := new(faulty.Disk)
	if _, err := work(whole); err != nil {
		t.Fatal(err)
	}
	if names, _ := whole.List(dir); len(names) != 3 || names[0] < "3.state" {
		t.Fatalf("the folder should have been compacted, and hold one file, a backup and a lock: %v", names)
	}
	changes, _, _ := whole.Counts()
	for n := 1; n <= changes; n++ {
		chance := rand.New(rand.NewPCG(uint64(n), 1))
		for _, dies := range []bool{false, true} {
			disk := &faulty.Disk{FailAt: n, Dies: dies}
			acknowledged, err := work(disk)
			if err != nil && !errors.Is(err, faulty.ErrFull) {
				t.Fatalf("change %d: %v", n, err)
			}
			for how, after := range []*faulty.Disk{disk.Restart(), disk.PowerCut(nil), disk.PowerCut(chance)} {
				if err := holds(after, dir, acknowledged); err != nil {
					t.Fatalf("change %d, ending %d: %v", n, how, err)
				}
				after.FailAt, after.Dies = 1+chance.IntN(30), true // and again, during the recovery or soon after
				again, _ := work(after)
				if err := holds(after.PowerCut([]*rand.Rand{nil, chance, chance}[how]), dir, max(acknowledged, again)); err != nil {
					t.Fatalf("change %d, ending %d, and then change %d: %v", n, how, after.FailAt, err)
				}
			}
		}
	}
}

func start(t *testing.T, disk folder.Disk, dir string, changes ...*folder.Changes) *folder.Folder {
	t.Helper()
	f, _, err := folder.Open(disk, dir)
	if err == nil {
		err = f.Replace(identity, folder.Position{}, changes...)
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { f.Close() })
	return f
}

func TestSizeFollowsTheState(t *testing.T) {
	var all, none folder.Changes
	for i := range 20_000 {
		all.Put(folder.Instance{Key: strconv.Itoa(i), State: make([]byte, 50)})
		none.Remove(strconv.Itoa(i))
	}
	disk := new(faulty.Disk)
	f := start(t, disk, dir, &all)
	commit := func(c *folder.Changes) (written, size int64) {
		_, _, before := disk.Counts()
		err := f.Commit(folder.Position{}, c)
		contents, readErr := folder.Read(disk, dir)
		if err != nil || readErr != nil {
			t.Fatal(err, readErr)
		}
		_, _, after := disk.Counts()
		return after - before, contents.Size
	}
	var one folder.Changes
	one.Put(folder.Instance{Key: "7", State: make([]byte, 50)})
	if written, _ := commit(&one); written > 200 {
		t.Errorf("a commit of one key wrote %d bytes", written)
	}
	for range 6 {
		if _, size := commit(&all); size > 3*int64(all.Size()) {
			t.Errorf("a state of %d bytes takes %d", all.Size(), size)
		}
	}
	if _, size := commit(&none); size > 200 {
		t.Errorf("no keys take %d bytes", size)
	}
}

func TestCommitsThatWaitShareASync(t *testing.T) {
	disk := new(faulty.Disk)
	f := start(t, disk, dir)
	if err := f.Commit(folder.Position{}); err != nil {
		t.Fatal(err)
	}
	_, before, _ := disk.Counts()
	var waiting sync.WaitGroup
	disk.BeforeSync = sync.OnceFunc(func() {
		for i := range uint64(50) {
			var c folder.Changes
			c.PutEvent(folder.Event{Number: 50 - i, Data: []byte{1}})
			ticket := f.Submit(folder.Position{Clock: int64(i)}, &c)
			waiting.Go(func() {
				if err := f.Wait(ticket); err != nil {
					t.Error(err)
				}
			})
		}
	})
	err := f.Commit(folder.Position{})
	waiting.Wait()
	c, readErr := folder.Read(disk.PowerCut(nil), dir)
	if _, after, _ := disk.Counts(); err != nil || readErr != nil || after-before != 2 || c.Clock != 49 || len(c.Events) != 50 || c.Events[0].Number != 1 {
		t.Errorf("%d syncs give %+v, %v, %v", after-before, c, err, readErr)
	}
}

func TestOneOwnerAndAnyReaders(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "a", "b")
	f := start(t, folder.System, dir)
	if _, _, err := folder.Open(folder.System, dir); !errors.Is(err, folder.ErrInUse) {
		t.Errorf("a second owner gets %v", err)
	}
	if err := f.Commit(folder.Position{Clock: 5, Own: []byte("own")}); err != nil {
		t.Fatal(err)
	}
	c, err := folder.Read(folder.System, dir)
	if err != nil || fmt.Sprint(c.Identity) != fmt.Sprint(identity) || c.Clock != 5 || string(c.Own) != "own" {
		t.Errorf("a reader gets %+v, %v", c, err)
	}
	if err := f.Close(); err != nil || f.Commit(folder.Position{}) == nil {
		t.Errorf("closing gives %v, or allows a commit", err)
	}
	start(t, folder.System, dir)
}
