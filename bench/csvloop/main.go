// Csvloop does the jobs of hourly.rizzo and alarm.rizzo as a Go programmer would, with encoding/csv, time.Parse and a map.
// Its arguments are the job's name and the file.
package main

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"strconv"
	"strings"
	"time"
)

func main() {
	out := bufio.NewWriter(os.Stdout)
	job := hourly
	if os.Args[1] == "alarm" {
		job = alarm
	}
	if err := errors.Join(job(os.Args[2], out), out.Flush()); err != nil {
		log.Fatal(err)
	}
}

func eachRow(path string, visit func(ms int64, sensor string, celsius float64)) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	rows := csv.NewReader(bufio.NewReaderSize(file, 64<<10))
	rows.ReuseRecord = true
	if _, err := rows.Read(); err != nil {
		return err
	}
	for {
		row, err := rows.Read()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		at, err := time.Parse(time.RFC3339, row[0])
		if err != nil {
			return err
		}
		celsius, err := strconv.ParseFloat(row[2], 64)
		if err != nil {
			return err
		}
		visit(at.UnixMilli(), row[1], celsius)
	}
}

func hourly(path string, out io.Writer) error {
	const hour = 3_600_000
	start, warm := int64(-1), 0
	return eachRow(path, func(ms int64, _ string, celsius float64) {
		if ms >= start+hour {
			if start >= 0 {
				fmt.Fprintf(out, "[%d,%d]\n", start, warm)
			}
			start, warm = ms-ms%hour, 0
		}
		if celsius > 25 {
			warm++
		}
	})
}

func alarm(path string, out io.Writer) error {
	type state struct {
		events int
		hot    bool
	}
	sensors := map[string]*state{}
	return eachRow(path, func(ms int64, sensor string, celsius float64) {
		s := sensors[sensor]
		if s == nil {
			s = new(state)
			sensors[strings.Clone(sensor)] = s
		}
		s.events++
		if hot := celsius > 39 || s.hot && celsius > 30; hot != s.hot {
			s.hot = hot
			fmt.Fprintf(out, `{"step":%d,"time":%d,"key":%q,"output":"hot","value":%t}`+"\n", s.events, ms, sensor, hot)
		}
	})
}
