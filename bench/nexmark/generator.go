package main

import (
	"math"
	"math/rand/v2"

	"rizzo2go/bench/generated/q3"
	"rizzo2go/bench/generated/q4"
)

// Every generated package has these same types, since each imports the module Market.
type (
	person  = q3.Person
	auction = q4.Auction
	bid     = q4.Bid
)

// A kind is a set of kinds of event.
type kind uint8

const (
	people kind = 1 << iota
	auctions
	bids
)

type event struct {
	time    int64 // in milliseconds
	kind    kind
	bid     bid
	person  *person
	auction *auction
}

// The proportions are those of NEXMark's usual configuration.
const (
	eventsPerMilli   = 10
	peopleInRound    = 1
	auctionsInRound  = 3
	round            = peopleInRound + auctionsInRound + 46
	auctionsInFlight = 100
	activePeople     = 1000
	// lead is how far ahead an event may name a person or an auction that is still to come.
	lead = 10
	// The first of each hundred is hot. It gets half of the bids if it is an auction, and if it is a person, makes
	// three quarters of the bids or of the auctions.
	hotEvery      = 100
	firstCategory = 10
	categories    = 5
)

var (
	names  = []string{"Ash", "Birch", "Cedar", "Elm", "Fir", "Hazel", "Larch", "Oak"}
	cities = []string{"Phoenix", "Fresno", "Boise", "Salem", "Spokane", "Casper"}
	states = []string{"AZ", "CA", "ID", "OR", "WA", "WY"}
	items  = []string{"lamp", "bicycle", "atlas", "kettle", "violin"}
)

// A generator gives the same events each time.
type generator struct {
	random                  *rand.Rand
	count, people, auctions int64 // so far
}

func newGenerator() *generator { return &generator{random: rand.New(rand.NewPCG(1, 2))} }

// batch makes n events, and appends those of the wanted kinds.
func (g *generator) batch(events []event, n int, wanted kind) []event {
	for range n {
		if e := g.next(); e.kind&wanted != 0 {
			events = append(events, e)
		}
	}
	return events
}

func (g *generator) next() event {
	e, place := event{time: g.count / eventsPerMilli}, g.count%round
	g.count++
	switch {
	case place < peopleInRound:
		home := g.random.IntN(len(states))
		e.kind, e.person = people, &person{Id: g.people, Name: g.pick(names), City: cities[home], State: states[home]}
		g.people++
	case place < peopleInRound+auctionsInRound:
		// An auction lasts, on average, as long as it takes for auctionsInFlight more to open.
		const meanLength = auctionsInFlight * round / auctionsInRound / eventsPerMilli
		e.kind, e.auction = auctions, &auction{
			Id: g.auctions, Item: g.pick(items), Seller: g.someone(0), Category: firstCategory + g.random.Int64N(categories),
			Reserve: g.price() + g.price(), Expires: e.time + 1 + g.random.Int64N(2*meanLength),
		}
		g.auctions++
	default:
		e.kind, e.bid = bids, bid{Auction: g.someAuction(), Bidder: g.someone(1), Price: g.price()}
	}
	return e
}

func (g *generator) pick(words []string) string { return words[g.random.IntN(len(words))] }

// price is between a dollar and a million, evenly on a logarithmic scale.
func (g *generator) price() int64 { return int64(math.Round(100 * math.Pow(10, 6*g.random.Float64()))) }

// someone gives a person. The offset keeps the hot bidder apart from the hot seller.
func (g *generator) someone(offset int64) int64 {
	if g.random.IntN(4) > 0 {
		return (g.people-1)/hotEvery*hotEvery + offset
	}
	return g.recent(g.people, activePeople)
}

func (g *generator) someAuction() int64 {
	if g.random.IntN(2) > 0 {
		return (g.auctions - 1) / hotEvery * hotEvery
	}
	return g.recent(g.auctions, auctionsInFlight)
}

func (g *generator) recent(count, active int64) int64 {
	first := max(count-active, 0)
	return first + g.random.Int64N(count-first+lead)
}
