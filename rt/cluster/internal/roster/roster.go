package roster

import (
	"crypto/sha256"
	"encoding/binary"
	"maps"
	"slices"
	"strconv"
	"time"
)

// A Beat is what a worker says of itself.
type Beat struct {
	Worker  string
	Version int
	Holds   []int
	Leaving bool `json:",omitempty"` // it takes no share, and is forgotten once it holds nothing
}

// A Roster is one worker's view.
type Roster struct {
	self       string
	partitions int
	lease      time.Duration
	peers      map[string]peer
	// since is when this worker began to hear its own beats without a break. Before that it may have missed others'.
	since, echo time.Time

	sharing []string // the workers that owners was worked out for
	owners  []string
}

type peer struct {
	Beat
	heard time.Time
}

// New gives a view that has heard nothing.
func New(self string, partitions int, lease time.Duration) *Roster {
	return &Roster{self: self, partitions: partitions, lease: lease, peers: map[string]peer{}}
}

// Period is how often to send a Beat.
func (r *Roster) Period() time.Duration { return r.lease / 10 }

// Hear takes a Beat, which may be this worker's own.
func (r *Roster) Hear(b Beat, now time.Time) {
	switch {
	case b.Worker == r.self:
		if now.Sub(r.echo) > r.lease/2 {
			r.since = now
		}
		r.echo = now
	case b.Leaving && len(b.Holds) == 0:
		delete(r.peers, b.Worker)
	default:
		r.peers[b.Worker] = peer{b, now}
	}
}

// A Share is what a worker should do with a partition.
type Share uint8

// The shares.
const (
	Keep    Share = iota // go on as it is
	Take                 // start, unless it has
	Release              // stop, unless it has
)

// Shares gives one for each partition, or false if this worker has not been listening long enough to know.
func (r *Roster) Shares(version int, now time.Time) ([]Share, bool) {
	if now.Sub(r.echo) > r.lease/2 || r.echo.Sub(r.since) < 3*r.Period()/2 {
		return nil, false
	}
	maps.DeleteFunc(r.peers, func(_ string, p peer) bool { return r.echo.Sub(p.heard) > r.lease })
	workers, held := []string{r.self}, map[int]bool{}
	for _, p := range r.peers {
		if !p.Leaving && p.Version >= version {
			workers = append(workers, p.Worker)
		}
		for _, partition := range p.Holds {
			held[partition] = true
		}
	}
	if slices.Sort(workers); !slices.Equal(workers, r.sharing) {
		r.sharing, r.owners = workers, assign(workers, r.partitions)
	}
	shares := make([]Share, r.partitions)
	for partition, owner := range r.owners {
		if owner != r.self {
			shares[partition] = Release
		} else if !held[partition] {
			shares[partition] = Take
		}
	}
	return shares, true
}

// assign gives each partition to the worker that hashes highest with it, among those with room. So shares differ by one at
// most, and few partitions move when a worker comes or goes.
func assign(workers []string, partitions int) []string {
	owners, load := make([]string, partitions), map[string]int{}
	even, extra := partitions/len(workers), partitions%len(workers)
	for partition := range owners {
		var best uint64
		for _, worker := range workers {
			sum := sha256.Sum256([]byte(worker + " " + strconv.Itoa(partition)))
			if score := binary.BigEndian.Uint64(sum[:]); score >= best && (load[worker] < even || load[worker] == even && extra > 0) {
				best, owners[partition] = score, worker
			}
		}
		if load[owners[partition]]++; load[owners[partition]] > even {
			extra--
		}
	}
	return owners
}
