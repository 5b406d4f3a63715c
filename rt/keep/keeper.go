package keep

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"time"

	"rizzo2go/rt/internal/emit"
	"rizzo2go/rt/internal/folder"
	"rizzo2go/rt/internal/saving"
	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/state"
	"rizzo2go/rt/stream"
)

// Main is stream.Main for a program that was built to save its state.
func Main(p jsonl.Program, args []string) int {
	another := state.Engines(p)
	return stream.MainWith(stream.Engines{First: another(), Another: func(string) jsonl.Engine { return another() }}, New(), args)
}

// New gives the keeper for one run, whose engines must be of type state.Engine.
func New() jsonl.Keeper { return &keeper{disk: folder.System} }

type keeper struct {
	disk     folder.Disk
	dir      string
	folder   *folder.Folder
	identity folder.Identity
	plan     *state.Plan
	position

	// What Begin has to do.
	replace, backUp bool
	notes           []string
	carried         *batch // the entries that are not instances, for a replacement

	sink    *emit.Sink
	out     *output // where the results go
	files   []*written
	writing chan error // gives the end of the commit that is under way, if there is one
	own     []byte

	spools     [2]folder.File
	filling    spool
	printedAll bool
}

// lockWait allows for a run that has been killed, and is still giving back its memory.
const lockWait = time.Second

func (k *keeper) Open(e jsonl.Engine, r saving.Request) (*saving.Stored, error) {
	engine, ok := e.(state.Engine)
	if !ok {
		return nil, emit.Misuse{Cause: saving.ErrNotBuilt}
	}
	program := engine.Catalogue()
	k.dir, k.High, k.carried = r.Dir, -1, new(batch)
	k.identity = folder.Identity{Catalogue: program.Bytes(), Host: folder.CommandLine, Keyed: r.Key != "", Key: r.Key, Time: r.Time}
	var c *folder.Contents
	var err error
	for limit := time.Now().Add(lockWait); ; time.Sleep(lockWait / 20) {
		if k.folder, c, err = folder.Open(k.disk, r.Dir); !errors.Is(err, folder.ErrInUse) || time.Now().After(limit) {
			break
		}
	}
	if err != nil {
		return nil, err
	}
	if k.replace = c == nil; k.replace {
		return &saving.Stored{Progress: k.Progress}, nil
	}
	if err := k.checkFlags(c.Identity); err != nil {
		return nil, emit.Misuse{Cause: err}
	}
	stored, err := k.readPosition(c)
	if err == nil {
		err = cmp.Or(k.unspool(c.Cut), k.compare(c, program))
	}
	if err != nil {
		return nil, fmt.Errorf("cannot open the state in %s: %w", r.Dir, err)
	}
	if k.backUp = len(k.plan.Lost) > 0 && len(c.Instances) > 0; k.backUp && !r.Upgrade {
		return nil, fmt.Errorf("this program would lose part of the state in %s\n%s\n"+
			"nothing has been changed; --upgrade accepts the loss, and keeps a copy of the old state", r.Dir, k.plan)
	}
	if stored.Rewrite = k.replace; c.Cut {
		k.notes = append(k.notes, fmt.Sprintf("the last commit in %s was cut short, so this run goes on from the one before it", k.dir))
	}
	return stored, nil
}

func (k *keeper) compare(c *folder.Contents, program *state.Catalogue) (err error) {
	old := program
	if k.replace = !bytes.Equal(c.Catalogue, k.identity.Catalogue); k.replace {
		if old, err = state.ParseCatalogue(c.Catalogue); err != nil {
			return err
		}
		for _, e := range c.Events {
			k.carried.PutEvent(e)
		}
	}
	k.plan = state.Compare(old, program)
	return nil
}

func (k *keeper) checkFlags(stored folder.Identity) error {
	if stored.Host != folder.CommandLine {
		return fmt.Errorf("the state in %s was saved by %s, and only that can go on from it", k.dir, stored.Host)
	}
	describe := func(flag, value string) string {
		if value == "" {
			return "no " + flag
		}
		return flag + " " + value
	}
	for _, f := range []struct{ flag, then, now, why string }{
		{"--key", stored.Key, k.identity.Key, "events would go to the wrong instances"},
		{"--time", stored.Time, k.identity.Time, "its clock and its timers would mean something else"},
	} {
		if f.then != f.now {
			return fmt.Errorf("the state in %s was saved with %s, and this run has %s, so %s; give the same, or name another folder",
				k.dir, describe(f.flag, f.then), describe(f.flag, f.now), f.why)
		}
	}
	return nil
}

func (k *keeper) Restore(e jsonl.Engine, instance []byte, numbers *jsonl.Numbers) ([]jsonl.Input, error) {
	inputs, err := e.(state.Engine).Restore(k.plan, instance, numbers)
	if err != nil {
		return nil, fmt.Errorf("cannot go on from the state in %s: %w; nothing has been changed", k.dir, err)
	}
	return inputs, nil
}

func (k *keeper) AppendState(b []byte, e jsonl.Engine, numbers *jsonl.Numbers) []byte {
	return e.(state.Engine).AppendState(b, numbers)
}

func (k *keeper) NewBatch() saving.Batch { return new(batch) }

func (k *keeper) Begin(start saving.Start, changes ...saving.Batch) error {
	k.sink = start.Sink
	if err := k.openOutputs(start); err != nil {
		return emit.Misuse{Cause: err}
	}
	for _, note := range k.notes {
		k.sink.Say("note: %s\n", note)
	}
	var backup string
	if k.backUp {
		var err error
		if backup, err = k.folder.Backup(); err != nil {
			return err
		}
	}
	if err := k.Commit(k.Progress, saving.Now, append(changes, k.carried)...); err != nil {
		return err
	}
	if k.carried = nil; k.backUp {
		k.sink.Say("note: the state has been upgraded, and the old one is in %s\n%s\n", backup, k.plan)
	}
	return nil
}

func (k *keeper) Close() error {
	if k.folder == nil {
		return nil
	}
	err := k.await()
	k.closeSpools()
	return cmp.Or(err, k.folder.Close())
}
