package main

import (
	"strings"
	"testing"

	"rizzo2go/bench/internal/generate"
	"rizzo2go/bench/internal/shape"
)

// BenchmarkShape has a benchmark for each Go side of each shape, as in -bench Shape/^churn$/rizzo2go. An operation is one
// event.
func BenchmarkShape(b *testing.B) {
	root, err := shape.Root()
	if err != nil {
		b.Fatal(err)
	}
	for _, s := range shape.All() {
		b.Run(s.Name, func(b *testing.B) {
			if err := generate.Check(root, s); err != nil {
				b.Fatalf("run 'go generate' in bench first: %v", err)
			}
			for _, side := range s.Sides() {
				if side != shape.Alien {
					b.Run(strings.ReplaceAll(string(side), "/", "-"), func(b *testing.B) { benchmark(b, s, side) })
				}
			}
		})
	}
}

func benchmark(b *testing.B, s shape.Shape, side shape.Side) {
	in, err := start(s, side)
	if err != nil {
		b.Fatal(err)
	}
	first := s.Fill + 3
	if err := in.run(1, first); err != nil {
		b.Fatal(err)
	}
	b.ReportAllocs()
	b.ResetTimer()
	if err := in.run(first, first+b.N); err != nil {
		b.Fatal(err)
	}
}
