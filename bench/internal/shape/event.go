package shape

import "time"

// Tick is the value of event i. It differs from the one before, so a library that skips equal values skips nothing, and
// it is small enough for every sum to be exact in JavaScript.
func Tick(i int) int64 { return int64(i & (1<<20 - 1)) }

// Row is the row, of size, that event i clicks. The stride is prime, so the clicks visit every row out of order.
func Row(i, size int) int { return int(Tick(i) * 7919 % int64(size)) }

// Key is the key, of size, that event i has. Keys come in no order that a processor could foresee.
func Key(i, size int) int {
	x := uint64(i) * 0x9e3779b97f4a7c15
	x = (x ^ x>>32) * 0xbf58476d1ce4e5b9
	return int(x >> 32 * uint64(size) >> 32)
}

// BurstGap is the time before event i of debounce, whose events come in bursts of ten.
func BurstGap(i int) time.Duration {
	if i%10 == 0 {
		return 150 * time.Millisecond
	}
	return 10 * time.Millisecond
}

// ReadingGap is the time before event i of alerting, whose sensor falls silent once in a thousand readings.
func ReadingGap(i int) time.Duration {
	if i%1000 == 0 {
		return 6 * time.Second
	}
	return 100 * time.Millisecond
}

// Celsius is the reading of event i of alerting. It rises from 60 to 90 and falls back, every 120 events.
func Celsius(i int) float64 {
	phase := i % 120
	return 60 + float64(min(phase, 120-phase))/2
}
