package main

// results stands for all that a query has given, in order.
type results struct {
	Count  int
	Digest uint64
}

const fnvPrime = 1099511628211

func (r *results) add(a, b, c, d int64) {
	r.Count++
	r.Digest = ((((r.Digest^uint64(a))*fnvPrime^uint64(b))*fnvPrime^uint64(c))*fnvPrime ^ uint64(d)) * fnvPrime
}

// text gives a number that stands for a string.
func text(s string) (n int64) {
	for i := range len(s) {
		n = n*fnvPrime + int64(s[i])
	}
	return n
}
