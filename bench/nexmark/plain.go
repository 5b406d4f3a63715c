package main

import (
	"maps"
	"slices"
	"sync"
)

// A plain query is Go as one would write it without Rizzo: a mutex, maps and slices that change in place, and no clock but
// the time of each event.
type plain struct {
	mu     sync.Mutex
	handle func(*event)
}

func (p *plain) feed(events []event) error {
	for i := range events {
		p.mu.Lock()
		p.handle(&events[i])
		p.mu.Unlock()
	}
	return nil
}

const (
	windowSize = 10_000
	windowHop  = 2_000
)

func plainCurrency(out *results) func(*event) {
	return func(e *event) {
		b := e.bid
		b.Price = b.Price * 908 / 1000
		out.addBid(b)
	}
}

func plainSelection(out *results) func(*event) {
	return func(e *event) {
		if e.bid.Auction%123 == 0 {
			out.addBid(e.bid)
		}
	}
}

func plainLocalSellers(out *results) func(*event) {
	known, early := map[int64]person{}, map[int64][]int64{}
	list := func(p person, number int64) { out.add(text(p.Name), text(p.City), text(p.State), number) }
	return func(e *event) {
		if p := e.person; p != nil && (p.State == "OR" || p.State == "ID" || p.State == "CA") {
			known[p.Id] = *p
			for _, number := range early[p.Id] {
				list(*p, number)
			}
			delete(early, p.Id)
		} else if a := e.auction; a != nil && a.Category == 10 {
			if p, ok := known[a.Seller]; ok {
				list(p, a.Id)
			} else {
				early[a.Seller] = append(early[a.Seller], a.Id)
			}
		}
	}
}

// plainSales calls sold for each auction that ends with a bid of at least its reserve.
func plainSales(sold func(seller, category, price int64)) func(*event) {
	type lot struct{ seller, category, reserve, best int64 }
	open := map[int64]*lot{}
	var closing deadlines
	return func(e *event) {
		for closing.due(e.time) {
			id := closing.pop().id
			if l := open[id]; l.best >= l.reserve {
				sold(l.seller, l.category, l.best)
			}
			delete(open, id)
		}
		if a := e.auction; a != nil {
			open[a.Id] = &lot{seller: a.Seller, category: a.Category, reserve: a.Reserve}
			closing.push(deadline{a.Expires, a.Id})
		} else if l := open[e.bid.Auction]; l != nil {
			l.best = max(l.best, e.bid.Price)
		}
	}
}

func plainCategoryPrice(out *results) func(*event) {
	type total struct{ sum, count int64 }
	totals := map[int64]total{}
	return plainSales(func(_, category, price int64) {
		t := total{totals[category].sum + price, totals[category].count + 1}
		totals[category] = t
		out.add(category, t.sum/t.count, 0, 0)
	})
}

func plainSellerPrice(out *results) func(*event) {
	sellers := map[int64][]int64{}
	return plainSales(func(seller, _, price int64) {
		prices := append(sellers[seller], price)
		prices = prices[max(len(prices)-10, 0):]
		sellers[seller] = prices
		var sum int64
		for _, p := range prices {
			sum += p
		}
		out.add(seller, sum/int64(len(prices)), 0, 0)
	})
}

func plainHotItems(out *results) func(*event) {
	type window struct {
		start  int64
		counts map[int64]int64
	}
	var open []window
	next := int64(0) // the start of the next window to open
	return func(e *event) {
		for ; len(open) > 0 && open[0].start+windowSize <= e.time; open = open[1:] {
			counts := open[0].counts
			most := slices.Max(slices.Collect(maps.Values(counts)))
			maps.DeleteFunc(counts, func(_, count int64) bool { return count < most })
			for _, number := range slices.Sorted(maps.Keys(counts)) {
				out.add(open[0].start+windowSize, number, most, 0)
			}
		}
		for ; next <= e.time; next += windowHop {
			open = append(open, window{next, map[int64]int64{}})
		}
		for _, w := range open {
			w.counts[e.bid.Auction]++
		}
	}
}

func plainHighestBid(out *results) func(*event) {
	var highest []bid
	var end int64
	return func(e *event) {
		if e.time >= end {
			for _, b := range highest {
				out.addBid(b)
			}
			highest, end = highest[:0], e.time-e.time%windowSize+windowSize
		}
		if len(highest) == 0 || e.bid.Price > highest[0].Price {
			highest = append(highest[:0], e.bid)
		} else if e.bid.Price == highest[0].Price {
			highest = append(highest, e.bid)
		}
	}
}

func plainNewSellers(out *results) func(*event) {
	var joined []person
	var start int64
	sellers := map[int64]bool{}
	return func(e *event) {
		if e.time >= start+windowSize {
			for _, p := range joined {
				if sellers[p.Id] {
					out.add(start, p.Id, text(p.Name), 0)
				}
			}
			joined, start = joined[:0], e.time-e.time%windowSize
			clear(sellers)
		}
		if e.person != nil {
			joined = append(joined, *e.person)
		} else {
			sellers[e.auction.Seller] = true
		}
	}
}

func plainSessions(out *results) func(*event) {
	type session struct{ bids, start, end int64 }
	open := map[int64]*session{}
	var ending deadlines // one for each session, which may be earlier than its end
	return func(e *event) {
		for ending.due(e.time) {
			d := ending.pop()
			if s := open[d.id]; s.end > d.time {
				ending.push(deadline{s.end, d.id})
			} else {
				out.add(d.id, s.bids, s.start, s.end)
				delete(open, d.id)
			}
		}
		s := open[e.bid.Bidder]
		if s == nil {
			s = &session{start: e.time}
			open[e.bid.Bidder] = s
			ending.push(deadline{e.time + windowSize, e.bid.Bidder})
		}
		s.bids, s.end = s.bids+1, e.time+windowSize
	}
}
