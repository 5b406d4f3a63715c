package measure

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"

	"rizzo2go/bench/internal/remote"
	"rizzo2go/bench/internal/shape"
)

// SignalBytes gives the heap that one more map on Int holds: the difference between long and short chains, over the
// difference in their signals.
func (l *Lab) SignalBytes() (float64, error) {
	const instances = 100
	var held, signals [2]int64
	for i, name := range []string{"chain", "chain-x10"} {
		s, err := shape.Named(name)
		if err != nil {
			return 0, err
		}
		p, err := l.start(s, shape.Rizzo)
		if err != nil {
			return 0, err
		}
		defer p.Close()
		reply, err := p.Ask(remote.Heap, instances)
		if err != nil {
			return 0, err
		}
		held[i], signals[i] = reply.Bytes, int64(s.Size*instances)
	}
	return float64(held[1]-held[0]) / float64(signals[1]-signals[0]), nil
}

// A Peak is the most resident memory that a run had.
type Peak struct {
	Events int
	Bytes  int64
}

// ChurnPeaks runs the binary of churn on some events, and again on ten times as many. It gives nothing except on Linux.
func (l *Lab) ChurnPeaks() ([]Peak, error) {
	if runtime.GOOS != "linux" {
		return nil, nil
	}
	binary, err := l.binary("churn")
	if err != nil {
		return nil, err
	}
	peaks := []Peak{{Events: l.effort.Events}, {Events: 10 * l.effort.Events}}
	for i, p := range peaks {
		if peaks[i].Bytes, err = peak(binary, p.Events); err != nil {
			return nil, fmt.Errorf("the binary of churn on %d events: %w", p.Events, err)
		}
	}
	return peaks, nil
}

// peak reads the high-water mark while the process waits for more input. The one that is reported when a process ends
// would not do, since it starts from that of its parent.
func peak(binary string, events int) (int64, error) {
	cmd := exec.Command(binary)
	cmd.Stderr = os.Stderr
	in, err := cmd.StdinPipe()
	if err != nil {
		return 0, err
	}
	out, err := cmd.StdoutPipe()
	if err != nil {
		return 0, err
	}
	if err := cmd.Start(); err != nil {
		return 0, err
	}
	go in.Write(tickLines(events)) //nolint:errcheck // if this fails, the output ends early
	var size int64
	err = errors.New("its output ended early")
	last := fmt.Appendf(nil, `{"step":%d,`, events)
	for lines := bufio.NewScanner(out); lines.Scan(); {
		if bytes.HasPrefix(lines.Bytes(), last) {
			size, err = highWaterMark(cmd.Process.Pid)
			break
		}
	}
	in.Close()
	return size, errors.Join(err, cmd.Wait())
}

func highWaterMark(pid int) (int64, error) {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	if err != nil {
		return 0, err
	}
	_, rest, _ := bytes.Cut(status, []byte("VmHWM:"))
	var kib int64
	_, err = fmt.Sscan(string(rest), &kib)
	return kib << 10, err
}
