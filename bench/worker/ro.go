package main

import (
	"encoding/json"
	"fmt"
	"strconv"

	"github.com/samber/lo"
	"github.com/samber/ro"

	"rizzo2go/bench/internal/shape"
)

type stream = ro.Observable[int64]

// startRo joins streams with Zip2, which is right because both branches emit once for each event. CombineLatest2 would
// emit a half-updated pair first, and so double the work at each diamond.
func startRo(s shape.Shape) (instance, error) {
	source := ro.NewPublishSubject[int64]()
	var value any // points at what the observers write
	switch s.Family {
	case "chain":
		value = latest(roChain(s.Size, source))
	case "fan":
		value = roFan(s.Size, source)
	case "diamond":
		value = latest(roDiamonds(s.Size, source))
	case "sparse":
		quiet := ro.NewPublishSubject[int64]()
		value = []any{latest(roChain(s.Size, source)), roFan(s.Idle, quiet)}
		quiet.Next(0)
	case "pipeline":
		copies := lo.Times(s.Size, func(int) *[2]int64 { return latest(roPipeline(source)) })
		if value = copies; s.Size == 1 {
			value = copies[0]
		}
	case "rows":
		return roRows(s.Size), nil
	default:
		return instance{}, fmt.Errorf("samber/ro cannot compute %s", s.Name)
	}
	source.Next(0)
	return instance{
		run: func(from, to int) error {
			for i := from; i < to; i++ {
				source.Next(shape.Tick(i))
			}
			return nil
		},
		value: func() ([]byte, error) { return json.Marshal(value) },
	}, nil
}

// latest subscribes, and gives the variable that holds the latest value.
func latest[T any](s ro.Observable[T]) *T {
	v := new(T)
	s.Subscribe(ro.OnNext(func(x T) { *v = x }))
	return v
}

func plus(k int64, s stream) stream { return ro.Map(func(x int64) int64 { return x + k })(s) }

func roChain(size int, s stream) stream {
	for range size {
		s = plus(1, s)
	}
	return s
}

func roFan(size int, s stream) []*int64 {
	return lo.Times(size, func(n int) *int64 { return latest(plus(int64(n+1), s)) })
}

func roDiamonds(size int, s stream) stream {
	for range size {
		s = ro.Pipe2(
			ro.Zip2(plus(1, s), ro.Map(func(x int64) int64 { return x * 2 })(s)),
			ro.Map(func(p lo.Tuple2[int64, int64]) int64 { return (p.A + p.B) % 1000003 }),
			ro.Share[int64](),
		)
	}
	return s
}

func roPipeline(source stream) ro.Observable[[2]int64] {
	scaled := ro.Map(func(x int64) int64 { return x*3 + 1 })(source)
	total := ro.Scan(func(sum, x int64) int64 {
		if x%2 == 0 {
			return sum + x
		}
		return sum
	}, 0)(scaled)
	peak := ro.Scan(func(most, x int64) int64 { return max(most, x%1000) }, 0)(scaled)
	return ro.Map(func(p lo.Tuple2[int64, int64]) [2]int64 { return [2]int64{p.A, p.B} })(ro.Zip2(total, peak))
}

func roRows(size int) instance {
	buttons, texts := make([]ro.Subject[struct{}], size), make([]*string, size)
	for n := range size {
		buttons[n] = ro.NewPublishSubject[struct{}]()
		texts[n] = latest(ro.Pipe2(
			buttons[n].AsObservable(),
			ro.Scan(func(count int, _ struct{}) int { return count + 1 }, 0),
			ro.Map(strconv.Itoa),
		))
		*texts[n] = "0"
	}
	return instance{
		run: func(from, to int) error {
			for i := from; i < to; i++ {
				buttons[shape.Row(i, size)].Next(struct{}{})
			}
			return nil
		},
		value: func() ([]byte, error) { return json.Marshal(texts) },
	}
}
