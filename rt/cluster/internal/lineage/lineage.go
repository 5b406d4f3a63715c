package lineage

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"sync"

	"rizzo2go/rt/cluster/internal/store"
	"rizzo2go/rt/state"
)

// Settings are the flags that all workers of a job must agree on. Durations are in milliseconds.
type Settings struct {
	Time, TimeFormat, Zone, Late string
	Lateness, Expire             int64
	Idle                         int64 // negative for never
}

// differences lists the flags of a job that another has otherwise.
func (s Settings) differences(other Settings) (list []string) {
	for _, f := range []struct {
		flag, unit string
		then, now  any
	}{
		{"time", "", s.Time, other.Time}, {"time-format", "", s.TimeFormat, other.TimeFormat}, {"zone", "", s.Zone, other.Zone},
		{"late", "", s.Late, other.Late}, {"lateness", "ms", s.Lateness, other.Lateness}, {"expire", "ms", s.Expire, other.Expire},
		{"idle", "ms", s.Idle, other.Idle},
	} {
		describe := func(value any) string {
			if ms, isDuration := value.(int64); value == "" || isDuration && ms <= 0 {
				return "no --" + f.flag
			}
			return fmt.Sprintf("--%s=%v%s", f.flag, value, f.unit)
		}
		if f.then != f.now {
			list = append(list, describe(f.then)+" where this run has "+describe(f.now))
		}
	}
	return list
}

// A Version is one entry of the list. The first has the number 1.
type Version struct {
	Program string // the hash of its catalogue
	Pieces  int
	Settings
	// Copies says that it lost state, so each key was copied first.
	Copies bool `json:",omitempty"`
	// Restores is the version whose copies it starts from, or 0.
	Restores int `json:",omitempty"`
}

// Versions reads the list, and its sequence number. It may be out of date.
func Versions(ctx context.Context, job *store.Job) (versions []Version, sequence uint64, err error) {
	found, err := job.Latest(ctx, job.Under("state.job"))
	for _, stored := range found {
		if err := json.Unmarshal(stored.Data, &versions); err != nil {
			return nil, 0, store.Refusef("%s is damaged: %w", stored.Subject, err)
		}
		sequence = stored.Sequence
	}
	return versions, sequence, err
}

// A Lineage is the list up to this worker's version. It may be shared between goroutines.
type Lineage struct {
	Version
	Number int

	job      *store.Job
	program  *state.Catalogue
	versions []Version
	plans    sync.Map // by the number of a version
}

// Consent is what the user has allowed.
type Consent struct {
	Upgrade  bool
	Rollback string // "", "program" or "state"
}

// Join finds this program as the job's latest version, or adds it. Before that it calls rehearse, if stored keys would
// gain a value, to see that they can all be restored.
func Join(ctx context.Context, job *store.Job, program *state.Catalogue, s Settings, may Consent, rehearse func(*Lineage) error) (*Lineage, error) {
	versions, sequence, err := Versions(ctx, job)
	if err != nil {
		return nil, err
	}
	hash := fmt.Sprintf("%x", sha256.Sum256(program.Bytes()))
	l := &Lineage{Version: Version{Program: hash, Settings: s}, Number: len(versions), job: job, program: program, versions: versions}
	if l.Number > 0 && l.is(versions[l.Number-1]) {
		l.Version = versions[l.Number-1]
		return l, nil
	}
	if l.Number++; len(versions) > 0 {
		if err := l.follow(ctx, may, rehearse); err != nil {
			return nil, err
		}
	}
	pieces := job.Cut(job.Under("state.program."+hash), program.Bytes())
	for _, piece := range pieces {
		if err := job.Write(ctx, piece); err != nil {
			return nil, err
		}
	}
	l.Pieces = len(pieces)
	data, err := json.Marshal(append(versions, l.Version))
	if err != nil {
		return nil, err
	}
	return l, job.Swap(ctx, job.Under("state.job"), sequence, data)
}

func (l *Lineage) is(v Version) bool { return v.Program == l.Program && v.Settings == l.Settings }

// follow checks that this version may come after the latest.
func (l *Lineage) follow(ctx context.Context, may Consent, rehearse func(*Lineage) error) error {
	name, latest := l.job.Job, len(l.versions)
	plan, err := l.Plan(ctx, latest)
	if err != nil {
		return err
	}
	earlier := 0
	for i, v := range l.versions {
		if l.is(v) {
			earlier = i + 1
		}
	}
	differences := l.versions[latest-1].differences(l.Settings)
	switch {
	case l.versions[latest-1].Time != l.Time:
		return store.Refusef("the job %s has %s, so its clock and its timers would mean something else; give the same, or another --name", name, differences[0])
	case earlier > 0 && may.Rollback == "":
		return store.Refusef("this is version %d of the job %s, which has gone on to version %d; to go back, give --rollback=program or --rollback=state", earlier, name, latest)
	case earlier == 0 && may.Rollback != "":
		return store.Refusef("the job %s has never run this program with these settings, so --rollback has nothing to go back to", name)
	case may.Rollback == "state":
		first := slices.IndexFunc(l.versions[earlier:], func(v Version) bool { return v.Copies })
		if first < 0 {
			return store.Refusef("no upgrade of the job %s since version %d has lost state, so there is no copy; give --rollback=program", name, earlier)
		}
		l.Restores, l.Copies = earlier+first+1, true
		return nil
	case len(differences) > 0 && !may.Upgrade && earlier == 0:
		return store.Refusef("the job %s has %s; give the same, or --upgrade to change the job", name, strings.Join(differences, ", and "))
	case len(plan.Lost) > 0 && !may.Upgrade:
		return store.Refusef("this program would lose part of the state of the job %s\n%s\n"+
			"nothing has been changed; --upgrade accepts the loss, and keeps a copy of the old state", name, plan)
	}
	if l.Copies = len(plan.Lost) > 0; len(plan.Fresh) == 0 {
		return nil
	}
	return rehearse(l)
}

// Plan says how this program takes over an instance that a version wrote.
func (l *Lineage) Plan(ctx context.Context, number int) (*state.Plan, error) {
	if plan, known := l.plans.Load(number); known {
		return plan.(*state.Plan), nil
	}
	stored := l.program
	if number < 1 || number > l.Number {
		return nil, fmt.Errorf("a key was written by version %d, and this is version %d", number, l.Number)
	}
	if number < l.Number {
		v := l.versions[number-1]
		data, err := store.Reader(l.job.Latest).Join(ctx, nil, l.job.Under("state.program."+v.Program), v.Pieces)
		if err != nil {
			return nil, err
		}
		if fmt.Sprintf("%x", sha256.Sum256(data)) != v.Program {
			return nil, fmt.Errorf("the catalogue of version %d is missing or damaged", number)
		}
		if stored, err = state.ParseCatalogue(data); err != nil {
			return nil, store.Refusef("cannot read the state of version %d: %w", number, err)
		}
	}
	plan := state.Compare(stored, l.program)
	l.plans.Store(number, plan)
	return plan, nil
}
