package prim_test

import (
	"fmt"
	"math"
	"strconv"
	"testing"

	"rizzo2go/rt/prim"
)

func TestLogarithmsOfPowersAreWhole(t *testing.T) {
	for k := -323; k <= 308; k++ {
		x, _ := strconv.ParseFloat(fmt.Sprint("1e", k), 64)
		if got := prim.Log10(x); got != float64(k) {
			t.Errorf("Log10(%g) = %v", x, got)
		}
	}
	for k := -1074; k <= 1023; k++ {
		if got := prim.Log2(math.Ldexp(1, k)); got != float64(k) {
			t.Errorf("Log2(2^%d) = %v", k, got)
		}
	}
	for base := 2.0; base <= 100; base++ {
		for k, power := 1.0, base; power < 1<<53; k, power = k+1, power*base {
			below, at, above := prim.LogBase(base, power-1), prim.LogBase(base, power), prim.LogBase(base, power+1)
			if !(below < k && at == k && k < above) {
				t.Errorf("around %v^%v, the logarithms are %v, %v and %v", base, k, below, at, above)
			}
			if got := prim.LogBase(base, 1/power); got != -k {
				t.Errorf("LogBase(%v, 1/%v) = %v", base, power, got)
			}
		}
	}
}

func TestExactRoots(t *testing.T) {
	for n := 2.0; n < 90; n++ {
		fourth := n * n * n * n
		if a, b, c := prim.Pow(fourth, 0.25), prim.Pow(fourth*fourth, 0.375), prim.Pow(n*n, 1.5); a != n || b != n*n*n || c != b {
			t.Errorf("%v and its cube come out as %v, %v and %v", n, a, b, c)
		}
	}
}
