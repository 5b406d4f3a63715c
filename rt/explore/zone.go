package explore

import (
	"math"
	"slices"
)

// A zone is a set of timings. Its variables are the present, which is number 0, and the deadline of each pending timer. It has
// an upper bound on the difference of each two, and none of those can be made tighter.
type zone struct {
	size   int
	bounds []int64
}

const (
	unbounded = math.MaxInt64
	// maxWait is some 35 years. It keeps sums of bounds, and the times of any run that fits in memory, from overflowing.
	maxWait = 1 << 40
)

// bound is the most that variable i can be after variable j.
func (z zone) bound(i, j int) int64 { return z.bounds[i*z.size+j] }

func (z zone) clone() zone { return zone{z.size, slices.Clone(z.bounds)} }

func sum(a, b int64) int64 {
	if a == unbounded || b == unbounded {
		return unbounded
	}
	return a + b
}

// require keeps the timings in which i is at most that much after j, and reports whether there are any.
func (z zone) require(i, j int, most int64) bool {
	if sum(z.bound(j, i), most) < 0 {
		return false
	}
	if most >= z.bound(i, j) {
		return true
	}
	for a := range z.size {
		for b := range z.size {
			z.bounds[a*z.size+b] = min(z.bound(a, b), sum(sum(z.bound(a, i), most), z.bound(j, b)))
		}
	}
	return true
}

func (z zone) includes(other zone) bool {
	for i, b := range z.bounds {
		if b < other.bounds[i] {
			return false
		}
	}
	return true
}

// An origin gives a variable after a step, as so long after one before it.
type origin struct {
	variable int
	wait     int64
}

// after gives the zone that follows a step, with all the time that can then pass before a timer rings. It reuses room.
func (z zone) after(origins []origin, room []int64) zone {
	next := zone{len(origins), room[:0]}
	for _, a := range origins {
		for _, b := range origins {
			next.bounds = append(next.bounds, sum(z.bound(a.variable, b.variable), a.wait-b.wait))
		}
	}
	for j := 1; j < next.size; j++ {
		next.bounds[j] = unbounded
	}
	for j := 1; j < next.size; j++ {
		next.require(0, j, -1) // which holds at the time of the step, so some timing is left
	}
	return next
}

// rings visits each set of variables that can be the earliest deadlines, with the timings in which they are, until visit
// gives false. It reports whether it came to the end.
func (z zone) rings(visit func(ringing []int, when zone) bool) bool {
	var choose func(z zone, ringing []int, next int) bool
	choose = func(z zone, ringing []int, next int) bool {
		first := ringing[0]
		if next == first {
			next++
		}
		if next == z.size {
			return visit(ringing, z)
		}
		if later := z.clone(); later.require(first, next, -1) && !choose(later, ringing, next+1) {
			return false
		}
		if next < first { // that set is visited under its own first member
			return true
		}
		together := z.clone()
		return !together.require(first, next, 0) || !together.require(next, first, 0) || choose(together, append(ringing, next), next+1)
	}
	for first := 1; first < z.size; first++ {
		if !choose(z, []int{first}, 1) {
			return false
		}
	}
	return true
}
