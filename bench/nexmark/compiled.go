package main

import (
	"time"

	"rizzo2go/bench/generated/q1"
	"rizzo2go/bench/generated/q11"
	"rizzo2go/bench/generated/q2"
	"rizzo2go/bench/generated/q3"
	"rizzo2go/bench/generated/q4"
	"rizzo2go/bench/generated/q5"
	"rizzo2go/bench/generated/q6"
	"rizzo2go/bench/generated/q7"
	"rizzo2go/bench/generated/q8"
	"rizzo2go/rt/host"
)

// A compiled query is driven through its generated API. One that uses time has a manual clock, which follows the events.
type compiled struct {
	clock   *host.ManualClock
	now     int64
	person  func(person) error
	auction func(auction) error
	bid     func(bid) error
}

func (c *compiled) timed() host.Option {
	c.clock = new(host.ManualClock)
	return host.WithClock(c.clock)
}

func (c *compiled) feed(events []event) (err error) {
	for i := 0; i < len(events) && err == nil; i++ {
		e := &events[i]
		if c.clock != nil && e.time != c.now {
			c.clock.Advance(time.Duration(e.time-c.now) * time.Millisecond)
			c.now = e.time
		}
		switch e.kind {
		case bids:
			err = c.bid(e.bid)
		case auctions:
			err = c.auction(*e.auction)
		default:
			err = c.person(*e.person)
		}
	}
	return err
}

// must is for New, which can only fail in a program that has externs.
func must[P any](p P, err error) P {
	if err != nil {
		panic(err)
	}
	return p
}

func (r *results) addBid(b bid) { r.add(b.Auction, b.Bidder, b.Price, 0) }

func compiledCurrency(c *compiled, out *results) {
	p := must(q1.New())
	c.bid = p.SendBids
	p.OnInEuros(out.addBid)
}

func compiledSelection(c *compiled, out *results) {
	p := must(q2.New())
	c.bid = p.SendBids
	p.OnChosen(out.addBid)
}

func compiledLocalSellers(c *compiled, out *results) {
	p := must(q3.New())
	c.person, c.auction = p.SendPeople, p.SendAuctions
	p.OnListings(func(l q3.Listing) { out.add(text(l.Name), text(l.City), text(l.State), l.Number) })
}

func compiledCategoryPrice(c *compiled, out *results) {
	p := must(q4.New(c.timed()))
	c.auction, c.bid = p.SendAuctions, p.SendBids
	p.OnMeans(func(m q4.Mean) { out.add(m.Category, m.Price, 0, 0) })
}

func compiledHotItems(c *compiled, out *results) {
	p := must(q5.New(c.timed()))
	c.bid = p.SendBids
	p.OnHotItems(func(h q5.Hot) { out.add(h.End, h.Number, h.Bids, 0) })
}

func compiledSellerPrice(c *compiled, out *results) {
	p := must(q6.New(c.timed()))
	c.auction, c.bid = p.SendAuctions, p.SendBids
	p.OnMeans(func(m q6.Mean) { out.add(m.Seller, m.Price, 0, 0) })
}

func compiledHighestBid(c *compiled, out *results) {
	p := must(q7.New(c.timed()))
	c.bid = p.SendBids
	p.OnHighest(out.addBid)
}

func compiledNewSellers(c *compiled, out *results) {
	p := must(q8.New(c.timed()))
	c.person, c.auction = p.SendPeople, p.SendAuctions
	p.OnNewSellers(func(n q8.Newcomer) { out.add(n.Start, n.Id, text(n.Name), 0) })
}

func compiledSessions(c *compiled, out *results) {
	p := must(q11.New(c.timed()))
	c.bid = p.SendBids
	p.OnSessions(func(s q11.Session) { out.add(s.Bidder, s.Bids, s.Start, s.End) })
}
