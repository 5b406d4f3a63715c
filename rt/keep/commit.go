package keep

import (
	"rizzo2go/rt/internal/folder"
	"rizzo2go/rt/internal/saving"
)

func (k *keeper) Commit(p saving.Progress, when saving.Timing, changes ...saving.Batch) error {
	if err := k.await(); err != nil {
		return err
	}
	k.Progress, k.unprinted = p, k.sink.Take(k.unprinted[:0])
	if k.spooled = k.filling; k.spooled.size > 0 {
		k.filling = spool{index: 1 - k.spooled.index}
	}
	ticket, err := k.submit(when == saving.Last, changes)
	if err != nil {
		return err
	}
	k.writing = make(chan error, 1)
	go func() { k.writing <- k.write(ticket, when == saving.Last) }()
	if when == saving.Meanwhile {
		return nil
	}
	err = k.await()
	k.printedAll = err == nil && when == saving.Last
	return err
}

func (k *keeper) hasResults() bool { return k.spooled.size > 0 || len(k.unprinted) > 0 }

// await waits for the commit that is under way. Until then, the keeper is that commit's.
func (k *keeper) await() (err error) {
	if k.writing != nil {
		err, k.writing = <-k.writing, nil
	}
	return err
}

// submit does the part of a commit for which the run must stand still.
func (k *keeper) submit(last bool, changes []saving.Batch) (ticket folder.Ticket, err error) {
	if err := k.sink.Flush(); err != nil {
		return 0, err
	}
	for _, w := range k.files {
		if err := w.settle(last && !k.hasResults()); err != nil {
			return 0, err
		}
	}
	var parts []*folder.Changes
	for _, b := range changes {
		parts = append(parts, &b.(*batch).Changes)
	}
	if k.replace {
		if err := k.syncSpool(); err != nil {
			return 0, err
		}
		k.replace, err = false, k.folder.Replace(k.identity, k.at(), parts...)
	} else {
		ticket = k.folder.Submit(k.at(), parts...)
	}
	for _, part := range parts {
		part.Reset()
	}
	return ticket, err
}

func (k *keeper) at() folder.Position {
	k.own = k.appendPosition(k.own[:0])
	return folder.Position{Clock: k.Clock, Own: k.own}
}

// write puts a commit on disk, prints its results, and then commits that they have been printed.
func (k *keeper) write(ticket folder.Ticket, last bool) error {
	if err := k.syncSpool(); err != nil {
		k.folder.Abandon(err) // or closing it would write the commit
		return err
	}
	if err := k.folder.Wait(ticket); err != nil || !k.hasResults() {
		return err
	}
	if err := k.print(); err != nil {
		return err
	}
	for _, w := range k.files {
		if w.output != k.out && !last { // the record may have gone on
			continue
		}
		if err := w.settle(last); err != nil {
			return err
		}
	}
	return k.folder.Commit(k.at())
}
