package main

import (
	"encoding/json"
	"fmt"
	"iter"
	"maps"

	"rizzo2go/bench/generated/ledger"
	"rizzo2go/bench/generated/logline"
	"rizzo2go/bench/generated/visits"
	"rizzo2go/bench/internal/hand"
	"rizzo2go/bench/internal/shape"
)

// This file has both sides of the shapes whose work is in their data: a Map, a window or a line of text.

// digest stands for a large table. It depends on which key has which value, and not on their order.
func digest[K comparable](entries iter.Seq2[K, int64]) (sum uint32) {
	for key, value := range entries {
		hash := uint32(value)
		for _, b := range fmt.Append(nil, key) {
			hash = (hash ^ uint32(b)) * 16777619
		}
		sum += hash
	}
	return sum
}

func compiledLedger(size int) (instance, error) {
	p, err := ledger.New()
	return instance{
		run: func(from, to int) error {
			for i := from; i < to; i++ {
				if err := p.SendPayments(ledger.Payment{Account: int64(shape.Key(i, size)), Amount: shape.Tick(i) % 100}); err != nil {
					return err
				}
			}
			return nil
		},
		value: func() ([]byte, error) { return json.Marshal(digest(p.Main().Get().All())) },
	}, err
}

func handLedger(size int) instance {
	l := hand.NewLedger()
	return instance{
		run: func(from, to int) error {
			for i := from; i < to; i++ {
				l.Pay(int64(shape.Key(i, size)), shape.Tick(i)%100)
			}
			return nil
		},
		value: func() ([]byte, error) { return json.Marshal(digest(maps.All(l.Get()))) },
	}
}

func pageNames(size int) (names []string) {
	for i := range size {
		names = append(names, fmt.Sprint("/page/", i))
	}
	return names
}

func compiledVisits(size int) (instance, error) {
	p, err := visits.New()
	names := pageNames(size)
	return instance{
		run: func(from, to int) error {
			for i := from; i < to; i++ {
				if err := p.SendVisited(names[shape.Key(i, size)]); err != nil {
					return err
				}
			}
			return nil
		},
		value: func() ([]byte, error) {
			site := p.Main().Get()
			return json.Marshal([]any{site.Visits, digest(site.Pages.All())})
		},
	}, err
}

func handVisits(size int) instance {
	s, names := hand.NewSite(), pageNames(size)
	return instance{
		run: func(from, to int) error {
			for i := from; i < to; i++ {
				s.Visit(names[shape.Key(i, size)])
			}
			return nil
		},
		value: func() ([]byte, error) {
			all, pages := s.Get()
			return json.Marshal([]any{all, digest(maps.All(pages))})
		},
	}
}

func handWindow(s shape.Shape) instance {
	r, afresh := hand.NewRing(s.Size), s.Entry == "main"
	return instance{
		run: func(from, to int) error {
			for i := from; i < to; i++ {
				if afresh {
					r.Resum(shape.Tick(i))
				} else {
					r.Slide(shape.Tick(i))
				}
			}
			return nil
		},
		value: func() ([]byte, error) { return json.Marshal(r.Get()) },
	}
}

func logLines(size int) (lines []string) {
	for i := range size {
		status := [...]int{200, 200, 200, 404}[i%4]
		lines = append(lines, fmt.Sprintf("10.0.%d.%d GET /page/%d %d %d", i/256, i%256, shape.Key(i, 10_000), status, shape.Key(i+1, 50_000)))
	}
	return lines
}

func compiledLogline(size int) (instance, error) {
	p, err := logline.New()
	lines := logLines(size)
	return instance{
		run: func(from, to int) error {
			for i := from; i < to; i++ {
				if err := p.SendLines(lines[shape.Key(i, size)]); err != nil {
					return err
				}
			}
			return nil
		},
		value: func() ([]byte, error) { return logline.Marshal(p.Main()) },
	}, err
}

func handLogline(size int) instance {
	t, lines := new(hand.Traffic), logLines(size)
	return instance{
		run: func(from, to int) error {
			for i := from; i < to; i++ {
				t.Line(lines[shape.Key(i, size)])
			}
			return nil
		},
		value: func() ([]byte, error) { return json.Marshal(t.Get()) },
	}
}
