// Package geo is Go code for externs to call.
package geo

import (
	"errors"
	"math"
	"time"
)

type Metres float64

type Point struct{ X, Y float64 }

func Distance(a, b Point) Metres { return Metres(math.Hypot(a.X-b.X, a.Y-b.Y)) }

var ErrThirteen = errors.New("unlucky")

// Check panics on 13, and takes only what fits in a byte.
func Check(n int8) int8 {
	if n == 13 {
		panic(ErrThirteen)
	}
	return n
}

type Path struct {
	Next *Path
	At   *Point
}

func Reverse(p *Path) (reversed *Path) {
	for ; p != nil; p = p.Next {
		reversed = &Path{reversed, p.At}
	}
	return reversed
}

type Turn string

const (
	TurnLeft  Turn = "L"
	TurnRight Turn = "R"
)

func Flip(t Turn) Turn { return map[Turn]Turn{TurnLeft: TurnRight, TurnRight: TurnLeft}[t] }

func Sum(ns ...uint16) (sum int) {
	for _, n := range ns {
		sum += int(n)
	}
	return sum
}

func Weekday(n int) (day time.Weekday, ok bool) { return time.Weekday(n), n >= 0 }

func First(pair [2]int32) rune { return pair[0] }

func Origin() [2]float32 { return [2]float32{0.5, 0} }

func Double(counts map[string]uint8) map[string]int {
	doubled := map[string]int{}
	for key, n := range counts {
		doubled[key] = 2 * int(n)
	}
	return doubled
}
