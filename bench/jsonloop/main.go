// Jsonloop is pipeline.rizzo's JSON Lines binary as a Go programmer would write it with encoding/json.
package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"log"
	"os"

	"rizzo2go/bench/internal/hand"
)

// bufferSize is that of a built Rizzo program.
const bufferSize = 64 << 10

type event struct {
	Chan  string `json:"chan"`
	Value int64  `json:"value"`
}

type result struct {
	Step  int      `json:"step"`
	Value [2]int64 `json:"value"`
}

func main() {
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	lines := bufio.NewScanner(os.Stdin)
	lines.Buffer(make([]byte, bufferSize), bufferSize)
	out := bufio.NewWriterSize(os.Stdout, bufferSize)
	encoder, pipeline := json.NewEncoder(out), hand.NewPipeline()
	var (
		e event
		r result
	)
	for ; ; r.Step++ {
		r.Value = pipeline.Get()
		if err := encoder.Encode(&r); err != nil {
			return err
		}
		if !lines.Scan() {
			break
		}
		e = event{}
		if err := json.Unmarshal(lines.Bytes(), &e); err != nil {
			return err
		}
		if e.Chan != "tick" {
			return fmt.Errorf("there is no channel %q", e.Chan)
		}
		pipeline.Tick(e.Value)
	}
	if err := lines.Err(); err != nil {
		return err
	}
	return out.Flush()
}
