package main

import (
	"encoding/json"
	"fmt"

	"rizzo2go/bench/generated/members"
	"rizzo2go/bench/generated/sensors"
	"rizzo2go/bench/internal/hand"
	"rizzo2go/bench/internal/shape"
)

// This file has both sides of the shapes whose events carry their own keys.

func compiledMembers(size int) (instance, error) {
	p, err := members.New()
	return instance{
		run: func(from, to int) error {
			for i := from; i < to; i++ {
				if err := p.SendPayments(members.Payment{Account: int64(shape.Key(i, size)), Amount: shape.Tick(i) % 100}); err != nil {
					return err
				}
			}
			return nil
		},
		value: func() ([]byte, error) { return members.Marshal(p.Main()) },
	}, err
}

func handMembers(size int) instance {
	b := hand.NewBalances()
	return instance{
		run: func(from, to int) error {
			for i := from; i < to; i++ {
				b.Pay(int64(shape.Key(i, size)), shape.Tick(i)%100)
			}
			return nil
		},
		value: func() ([]byte, error) { return json.Marshal(b.Get()) },
	}
}

func sensorNames(size int) (names []string) {
	for i := range size {
		names = append(names, fmt.Sprint("sensor-", i))
	}
	return names
}

func compiledSensors(size int) (instance, error) {
	p, err := sensors.New()
	names := sensorNames(size)
	return instance{
		run: func(from, to int) error {
			for i := from; i < to; i++ {
				if err := p.SendReadings(sensors.Reading{Sensor: names[shape.Key(i, size)], Level: shape.Celsius(i)}); err != nil {
					return err
				}
			}
			return nil
		},
		value: func() ([]byte, error) { return json.Marshal(p.Main().Get()) },
	}, err
}

func handSensors(size int) instance {
	s, names := hand.NewSensors(), sensorNames(size)
	return instance{
		run: func(from, to int) error {
			for i := from; i < to; i++ {
				s.Read(names[shape.Key(i, size)], shape.Celsius(i))
			}
			return nil
		},
		value: func() ([]byte, error) { return json.Marshal(s.Get()) },
	}
}
