package examples_test

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"testing"
)

// These tests work the control loops out as difference equations. TestExamples shows that both engines print the files
// that they are compared with.

type line[V any] struct {
	Time  int
	Value V
}

func wanted[V any](t *testing.T, path string) (lines []line[V]) {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for row := range bytes.Lines(text) {
		var l line[V]
		if err := json.Unmarshal(row, &l); err != nil {
			t.Fatal(err)
		}
		lines = append(lines, l)
	}
	return lines
}

func TestThermostat(t *testing.T) {
	type house struct {
		Heating     bool
		Temperature float64
	}
	var switches []house
	on, target, measured, degrees := false, 20.0, 15.0, 15.0
	for second := 0; second <= 5000; second++ {
		if second == 3000 {
			target = 18
		}
		if on && measured > target+0.5 || !on && measured < target-0.5 {
			on = !on
			switches = append(switches, house{on, degrees})
		}
		if settled := second > 1500 && second < 3000 || second > 3500; settled && math.Abs(degrees-target) > 0.52 {
			t.Fatalf("after %d s the room is at %v, for a target of %v", second, degrees, target)
		}
		warming := -0.0004 * (measured - 5)
		if on {
			warming += 0.01
		}
		measured, degrees = degrees, degrees+warming
	}
	lines := wanted[house](t, "thermostat.want")
	if len(lines) != len(switches) {
		t.Fatalf("the heater switches %d times, want %d", len(lines), len(switches))
	}
	for i, want := range switches {
		if got := lines[i].Value; got.Heating != want.Heating || math.Abs(got.Temperature-want.Temperature) > 1e-9 {
			t.Errorf("switch %d is %v, want %v", i, got, want)
		}
	}
}

func TestPID(t *testing.T) {
	const dt = 0.1
	lines := wanted[float64](t, "pid.want")
	target, slope, sum := 25.0, 0.0, 0.0
	earlier, measured, speed := 20.0, 20.0, 20.0
	for tick := 0; tick <= 900; tick++ {
		if tick%50 == 0 {
			if got := lines[tick/50]; got.Time != tick*100 || math.Abs(got.Value-speed) > 1e-9 {
				t.Errorf("got %v, want %v after %d ms", got, speed, tick*100)
			}
		}
		if tick > 0 && tick%300 == 0 && math.Abs(speed-target) > 0.01 {
			t.Errorf("30 s after a change the speed is %v, for a target of %v", speed, target)
		}
		switch tick {
		case 300:
			slope = 0.08
		case 600:
			target = 22
		}
		force := 800*(target-measured) + 200*sum - 100*(measured-earlier)/dt
		acceleration := (max(-4000, min(force, 4000))-50*measured)/1000 - 9.81*slope
		sum += (target - measured) * dt
		earlier, measured, speed = measured, speed, speed+acceleration*dt
	}
}
