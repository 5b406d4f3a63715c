package partition

import (
	"cmp"
	"container/heap"
	"context"
	"errors"
	"maps"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"rizzo2go/rt/cluster/internal/store"
)

// An agenda says when to look at which key, whether or not that is in memory. Every key that has something due has an
// entry at that time or earlier. An early or a repeated entry costs only a look, so none is ever sought out and removed,
// and a timer that each event restarts is entered once for each of its lengths.
//
// A few entries are loose, and travel in the commit record. The rest are in stored pages, of which only the time of the
// first entry is in memory. When that comes, the page's entries are loose again.
type agenda struct {
	loose     entries
	pages     entries // each named by its subject's last token
	attending []entry // out of loose, but not yet dealt with
}

type entry struct {
	time int64
	name string
}

// entries is a heap.Interface.
type entries []entry

func (h entries) Len() int           { return len(h) }
func (h entries) Less(i, j int) bool { return h[i].time < h[j].time }
func (h entries) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *entries) Push(e any)        { *h = append(*h, e.(entry)) }

func (h *entries) Pop() any {
	e := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return e
}

func (h entries) first() int64 {
	if len(h) == 0 {
		return never
	}
	return h[0].time
}

// popUntil takes at most limit entries up to a time.
func (h *entries) popUntil(until int64, limit int) (due []entry) {
	for len(due) < limit && len(*h) > 0 && h.first() <= until {
		due = append(due, heap.Pop(h).(entry))
	}
	return due
}

func appendEntry(b []byte, e entry) []byte { return appendText(appendInt(b, e.time), e.name) }

func (h *entries) pushAll(data []byte) error {
	f := fields{rest: data}
	for len(f.rest) > 0 {
		heap.Push(h, entry{f.int(), string(f.text())})
	}
	if f.cut {
		return errors.New("a page of the agenda is damaged")
	}
	return nil
}

func (a *agenda) next() int64 { return min(a.loose.first(), a.pages.first()) }

func (p *partition) pageSubject(page entry) string {
	return p.prefix + "due." + strconv.FormatInt(page.time, 10) + "." + page.name
}

func (p *partition) openAgenda(ctx context.Context) error {
	if p.Pages > 0 {
		subjects, err := p.log.Subjects(ctx, p.prefix+"due.*.*")
		if err != nil {
			return err
		}
		for _, subject := range subjects {
			ms, name, _ := strings.Cut(strings.TrimPrefix(subject, p.prefix+"due."), ".")
			if time, err := strconv.ParseInt(ms, 10, 64); err == nil {
				heap.Push(&p.pages, entry{time, strings.Clone(name)})
			}
		}
	}
	return p.loose.pushAll(p.Loose)
}

// watch sees that the agenda comes to the key in time.
func (p *partition) watch(k *key) {
	if due := p.due(k); due < k.indexed {
		p.index(k, due)
		heap.Push(&p.loose, entry{due, k.token})
	} else if due == never && k.steps == 0 { // it is about to be removed
		p.index(k, never)
	}
}

func (p *partition) index(k *key, time int64) {
	if k.indexed == time || k.broken != nil {
		return
	}
	if k.indexed == never {
		p.Timers++
	} else if time == never {
		p.Timers--
	}
	k.indexed = time
	p.touch(k)
}

// sweep runs all that is due up to a time. It moves the clock only as far as those steps do.
func (p *partition) sweep(ctx context.Context, until int64) error {
	for len(p.loose)+len(p.pages) > 0 && p.next() <= until {
		p.moved = true
		if p.loose.first() > until {
			if err := p.turnPages(ctx, p.pages.popUntil(until, 4)); err != nil {
				return err
			}
		}
		due := p.loose.popUntil(until, group)
		tokens := make([]string, len(due))
		for i, e := range due {
			tokens[i] = e.name
		}
		if err := p.load(ctx, tokens); err != nil {
			return err
		}
		p.attending = due
		for _, e := range due {
			if err := p.attend(ctx, p.keys[e.name], e.time, until); err != nil {
				return err
			}
		}
		if err := p.evict(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (p *partition) attend(ctx context.Context, k *key, entered, until int64) error {
	if k.indexed == entered {
		p.index(k, never)
	}
	if err := p.advance(ctx, k, until); err != nil {
		return err
	}
	if p.watch(k); len(p.attending) > 0 {
		p.attending = p.attending[1:]
	}
	return p.makeRoom(ctx)
}

func (p *partition) turnPages(ctx context.Context, pages []entry) error {
	var subjects []string
	for _, page := range pages {
		subjects = append(subjects, p.pageSubject(page))
	}
	found, err := p.log.Latest(ctx, subjects...)
	if err != nil {
		return err
	}
	delete(found, p.Job.Commit(p.number))
	for _, subject := range slices.Sorted(maps.Keys(found)) {
		if err := p.loose.pushAll(found[subject].Data); err != nil {
			return err
		}
		p.add(store.Remove(subject))
	}
	return nil
}

// These are in bytes.
const (
	maxLoose = 2 << 10
	pageSize = 8 << 10
)

// saveAgenda puts the loose entries in the progress, or in pages if they are too many. A page holds entries that are about
// equally far off. So when its first is due the others are much nearer than they were, and each is rewritten only a few times.
func (p *partition) saveAgenda() {
	all := append(p.loose, p.attending...)
	slices.SortFunc(all, func(a, b entry) int { return cmp.Compare(a.time, b.time) }) // which leaves it a heap
	p.loose, p.attending, p.Loose = all, nil, p.Loose[:0]
	for _, e := range all {
		p.Loose = appendEntry(p.Loose, e)
	}
	if len(p.Loose) <= maxLoose {
		return
	}
	distance := func(e entry) int { return bits.Len64(uint64(max(e.time-p.Clock, 0))>>8) / 2 }
	for len(all) > 0 {
		var data []byte
		first := all[0]
		for ; len(all) > 0 && len(data) < pageSize && distance(all[0]) == distance(first); all = all[1:] {
			data = appendEntry(data, all[0])
		}
		p.Pages++
		page := entry{first.time, strconv.FormatInt(p.Pages, 36)}
		heap.Push(&p.pages, page)
		p.add(store.Message{Subject: p.pageSubject(page), Data: data})
	}
	p.loose, p.Loose = nil, nil
}
