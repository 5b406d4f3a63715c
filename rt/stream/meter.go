package stream

import (
	"fmt"
	"time"
)

const (
	meterPeriod = 200 * time.Millisecond
	// meterDelay spares a short run any flicker.
	meterDelay = time.Second
)

// A meter shows a person how far a long run has got through its files.
type meter struct {
	*sequencer
	watched bool
}

func newMeter(s *sequencer, watched bool) meter { return meter{s, watched && s.totalBytes > 0} }

func (m meter) show() {
	elapsed := time.Since(m.created)
	if !m.watched || elapsed < meterDelay {
		return
	}
	var read int64
	for _, src := range m.sources {
		if !src.cfg.Live {
			read += src.bytesRead.Load()
		}
	}
	if share := float64(read) / float64(m.totalBytes); share > 0 && share < 1 {
		left := time.Duration(float64(elapsed) * (1/share - 1)).Round(time.Second)
		m.sink.Progress(fmt.Sprintf("%2d%%  %d events, about %v left", int(100*share), m.records.Load(), left))
	}
}
