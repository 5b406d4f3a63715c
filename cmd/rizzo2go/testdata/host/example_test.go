package host_test

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"time"

	"example.com/host/kinds"
	"example.com/host/meters"
	"example.com/host/rows"
	"example.com/host/scores"
	"example.com/host/timers"
	"example.com/host/total"
)

func Example() {
	p, err := total.New()
	if err != nil {
		log.Fatal(err)
	}
	defer p.Close()
	cancel := p.Main().Subscribe(func(n int64) { fmt.Println(n) })
	defer cancel()
	err = p.SendAmounts(5)
	err = p.SendReset()
	n := p.Main().Get()
	fmt.Println(n, err)
	// Output:
	// 5
	// 0
	// 0 <nil>
}

func describe(shape kinds.Shape) string {
	switch s := shape.(type) {
	case kinds.Circle:
		return fmt.Sprint("a circle of radius ", s.Value)
	case kinds.Rect:
		return fmt.Sprint("a rectangle ", s.Width, " wide")
	default:
		return "a dot"
	}
}

func Example_json() {
	var shape kinds.Shape
	err := kinds.Unmarshal([]byte(`{"circle":[2]}`), &shape)
	text, _ := json.Marshal(kinds.Rect{Width: 1, Height: 2})
	fmt.Println(describe(shape), err, string(text))
	// Output: a circle of radius 2 <nil> {"rect":{"width":1.0,"height":2.0}}
}

func Example_nested() {
	p, _ := rows.New()
	p.SendAdd("first")
	if row, ok := p.Main().Get()[0].Get().Get(); ok {
		row.Score.Subscribe(func(n int64) { fmt.Println(row.Name, n) })
		row.Bump.Send(3)
	}
	// Output: first 3
}

func Example_read() {
	p, _ := scores.New()
	p.SendGoal()
	board := p.Main()
	p.Read(func() {
		fmt.Println(board.Goals.Get(), board.Doubled.Get())
	})
	// Output: 1 2
}

func Example_adapters() {
	ctx := context.Background()
	p, _ := total.New()
	amounts := make(chan int64, 2)
	amounts <- 1
	amounts <- 2
	close(amounts)

	updates := p.Main().Updates(ctx)
	go func() {
		defer p.Close()
		if err := p.FeedAmounts(ctx, amounts); err != nil {
			log.Print(err)
		}
	}()
	for n := range updates {
		fmt.Println(n)
	}
	// Output:
	// 1
	// 3
}

func Example_manualClock() {
	clock := timers.NewManualClock()
	p, _ := timers.New(timers.WithClock(clock))
	p.SendKeys("r")
	clock.Advance(299 * time.Millisecond)
	p.SendKeys("ri")
	clock.Advance(300 * time.Millisecond)
	fmt.Println(p.Main().Get())
	// Output: ri
}

func Example_keys() {
	accounts := meters.NewKeyed[string](meters.WithExpiry(time.Hour))
	defer accounts.Close()
	accounts.OnHigh(func(user string, total int64) { fmt.Println(user, total) })
	err := accounts.SendAmounts("ann", 12)
	fmt.Println(err)
	// Output:
	// ann 12
	// <nil>
}
