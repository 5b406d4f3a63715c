package partition

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"rizzo2go/rt/cluster/internal/lineage"
	"rizzo2go/rt/cluster/internal/store"
	"rizzo2go/rt/wire"
)

// Rehearse restores every stored key as a new version would, and writes nothing.
func Rehearse(ctx context.Context, job *store.Job, program *Program, l *lineage.Lineage) error {
	try := func(token string, s snapshot, err error) error {
		switch {
		case errors.Is(err, errDamaged), err == nil && s.instance == nil: // the old workers may be rewriting its pieces
			return nil
		case err != nil:
			return err
		case s.version >= l.Number:
			return store.ErrConflict
		}
		plan, err := l.Plan(ctx, s.version)
		if err != nil {
			return err
		}
		if err := guard(func() error {
			r := run{engine: program.another()}
			_, err := r.engine.Restore(plan, s.instance, &r.numbers)
			return err
		}); err != nil {
			return store.Refusef(`cannot upgrade the key "%s": %w; nothing has been changed`, wire.Excerpt([]byte(token)), err)
		}
		return nil
	}
	journaled := map[string]bool{}
	for number := range job.Partitions {
		var r journalReader
		end, err := job.End(ctx)
		if err != nil {
			return err
		}
		if err := r.read(ctx, job, number, end, func(int64) bool { return true }); err != nil {
			return err
		}
		for _, token := range slices.Sorted(maps.Keys(r.entries)) {
			s, err := parseSnapshot(r.entries[token].snapshot)
			if journaled[token], err = true, try(token, s, err); err != nil {
				return err
			}
		}
	}
	// The end is found only now, to cover the keys that have left a journal meanwhile.
	end, err := job.End(ctx)
	if err != nil {
		return err
	}
	return scan(ctx, job, job.Under("state.*.key.*"), end, func(heads []store.Stored) error {
		for _, head := range heads {
			if token := lastToken(head.Subject); !journaled[token] {
				s, _, err := readSnapshot(ctx, job.Latest, head)
				if err := try(token, s, err); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

// scan visits the messages that match a filter in groups, at least as far as a sequence number.
func scan(ctx context.Context, job *store.Job, filter string, end uint64, visit func([]store.Stored) error) error {
	for after := uint64(0); after < end; {
		messages, err := job.Scan(ctx, filter, after)
		if err != nil || len(messages) == 0 {
			return err
		}
		if err := visit(messages); err != nil {
			return err
		}
		after = messages[len(messages)-1].Sequence
	}
	return nil
}

// upgradeAll brings every key to this version before any event runs, so that new values start, and their timers with them,
// even for keys that get no event.
func (p *partition) upgradeAll(ctx context.Context) error {
	if p.Upgraded == p.Lineage.Number {
		return nil
	}
	upgrade := func(tokens []string) error {
		if err := p.load(ctx, tokens); err != nil {
			return err
		}
		for _, token := range tokens {
			if err := p.attend(ctx, p.keys[token], never, p.Clock); err != nil {
				return err
			}
		}
		return p.evict(ctx)
	}
	for tokens := range slices.Chunk(slices.Sorted(maps.Keys(p.keys)), group) { // those of the journal
		if err := upgrade(tokens); err != nil {
			return err
		}
	}
	err := scan(ctx, p.Job, p.prefix+"key.*", p.log.Sequence(), func(heads []store.Stored) error {
		tokens := make([]string, len(heads))
		for i, head := range heads {
			tokens[i] = lastToken(head.Subject)
		}
		return upgrade(tokens)
	})
	p.Upgraded, p.moved = p.Lineage.Number, true
	return err
}

func (p *partition) copySubject(version int, k *key) string {
	return p.prefix + "before" + strconv.Itoa(version) + "." + k.token
}

// upgrade brings a key to this version. If its instance does not fit, the key is left as it was.
func (p *partition) upgrade(ctx context.Context, k *key) error {
	old := k.snapshot
	if p.Lineage.Restores != 0 && k.instance != nil {
		at := p.copySubject(p.Lineage.Restores, k)
		found, err := p.log.Latest(ctx, at)
		if err != nil {
			return err
		}
		if head, copied := found[at]; copied {
			s, _, err := readSnapshot(ctx, p.log.Latest, head)
			if err != nil {
				return fmt.Errorf("%s: %w", at, err)
			}
			k.version, k.instance, k.deadline = s.version, s.instance, s.deadline
		}
	}
	plan, err := p.Lineage.Plan(ctx, k.version)
	if err != nil {
		return err
	}
	if k.instance != nil {
		count := len(p.messages)
		if fault := guard(func() error { return p.restore(k, plan, min(p.Clock, p.due(k))) }); fault != nil {
			p.messages, k.run, k.snapshot = p.messages[:count], nil, old
			p.breakKey(k, fmt.Errorf("cannot upgrade the key: %w", fault))
			return nil
		}
		k.instance, k.stalled = k.run.engine.AppendState(nil, &k.run.numbers), false
		k.noteDeadline()
	}
	if old.instance != nil && (p.Lineage.Copies || len(plan.Lost) > 0) {
		for _, m := range old.messages(p.Job, p.copySubject(p.Lineage.Number, k)) {
			p.add(m)
		}
	}
	k.version = p.Lineage.Number
	p.index(k, never) // its entry may have been passed over while it was broken
	p.touch(k)
	return nil
}
