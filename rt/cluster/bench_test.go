//go:build linux

package cluster_test

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const benchEvents = 100_000

// fill stores the events that are then timed, spread evenly over some keys.
func (s *site) fill(keys int) {
	for i := range benchEvents {
		_, err := s.js.PublishAsync("j.in.entries.k"+strconv.Itoa(i*7919%keys), fmt.Appendf(nil, `{"at":%d,"amount":%d}`, epoch+i/100, i%1000),
			jetstream.WithStallWait(patience))
		check(s.t, err)
	}
	<-s.js.PublishAsyncComplete()
	if stored := s.stream("j_in").CachedInfo().State.Msgs; stored != benchEvents {
		s.t.Fatalf("%d events were stored", stored)
	}
}

// cpu gives the processor time that the servers have used, from Linux's /proc.
func (s *site) cpu() (total time.Duration) {
	for _, server := range s.servers {
		total += server.cpu()
	}
	return total
}

func (p *process) cpu() time.Duration {
	stat := strings.Fields(string(must(os.ReadFile(fmt.Sprintf("/proc/%d/stat", p.cmd.Process.Pid)))))
	return time.Duration(must(strconv.Atoi(stat[13]))+must(strconv.Atoi(stat[14]))) * 10 * time.Millisecond
}

// heap gives half the size at which the worker will next collect garbage, which is about what was live at the last time.
func (p *process) heap() float64 { return p.metric("go_memstats_next_gc_bytes") / 2 }

// bare times a consumer that does no more than republish each event, and acknowledge it once that is stored.
func bare(b *testing.B, servers, keys int) (took, spent time.Duration) {
	s, ctx := newSite(b, servers, ""), context.Background()
	for _, name := range []string{"in", "out"} {
		await(b, "the streams exist", func() bool {
			_, err := s.js.CreateStream(ctx, jetstream.StreamConfig{Name: "j_" + name, Subjects: []string{"j." + name + ".>"}, Replicas: servers})
			return err == nil
		})
	}
	s.fill(keys)
	consumer := must(s.js.CreateConsumer(ctx, "j_in", jetstream.ConsumerConfig{Durable: "bare", MaxAckPending: 4000, AckWait: patience}))
	type republished struct {
		event  jetstream.Msg
		future jetstream.PubAckFuture
	}
	pending, began, before := make(chan republished, benchEvents), time.Now(), s.cpu()
	defer must(consumer.Consume(func(m jetstream.Msg) {
		pending <- republished{m, must(s.js.PublishMsgAsync(&nats.Msg{Subject: "j.out" + m.Subject()[len("j.in"):], Data: m.Data()}, jetstream.WithStallWait(patience)))}
	}, jetstream.PullMaxMessages(2000))).Stop()
	for range benchEvents {
		r := <-pending
		select {
		case <-r.future.Ok():
			check(b, r.event.Ack())
		case err := <-r.future.Err():
			b.Fatal(err)
		}
	}
	defer func() {
		s.conn.Close()
		for _, server := range s.servers {
			server.kill()
		}
	}()
	return time.Since(began), s.cpu() - before
}

// BenchmarkRate gives the events a second of one worker that empties a backlog, with an output for each event and a timer
// for each key, and the same for a bare consumer.
func BenchmarkRate(b *testing.B) {
	binary := program(b, "bench")
	for _, servers := range []int{1, 3} {
		for _, size := range [][2]int{{1000, 100_000}, {50_000, 100_000}, {50_000, 5000}} {
			keys, cache := size[0], size[1]
			b.Run(fmt.Sprintf("servers=%d/keys=%d/cache=%d", servers, keys, cache), func(b *testing.B) {
				plain, plainCPU := bare(b, servers, keys)
				s := newSite(b, servers, "")
				flags := []string{"--time=at", "--idle=never", "--lease=4s", "--cache=" + strconv.Itoa(cache)}
				maker := s.worker(binary, flags...)
				maker.signal(syscall.SIGTERM)
				maker.ends(0)
				s.fill(keys)
				w := s.worker(binary, flags...).says("taking")
				began, before := time.Now(), s.cpu()
				for w.metric("rizzo_events_total") < benchEvents {
					time.Sleep(50 * time.Millisecond)
				}
				took := time.Since(began)
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(benchEvents/took.Seconds(), "events/s")
				b.ReportMetric(benchEvents/plain.Seconds(), "bare-events/s")
				b.ReportMetric(plain.Seconds()/took.Seconds(), "of-bare")
				b.ReportMetric(float64(w.cpu().Microseconds())/benchEvents, "worker-µs/event")
				b.ReportMetric(float64((s.cpu()-before).Microseconds())/benchEvents, "servers-µs/event")
				b.ReportMetric(float64(plainCPU.Microseconds())/benchEvents, "bare-servers-µs/event")
				if keys > cache {
					stored := s.stream("j_out")
					head := must(stored.GetMsg(context.Background(), 1, jetstream.WithGetMsgSubject("j.state.*.key.k1")))
					b.ReportMetric(float64(len(head.Subject)+len(head.Data)+(&nats.Msg{Header: head.Header}).Size()), "stored-B/key")
				} else if keys > 1000 {
					b.ReportMetric(w.heap()/float64(keys), "worker-B/key")
					w.leave()
					began = time.Now()
					for next := s.worker(binary, flags...); next.metric("rizzo_loaded_keys") < float64(keys); {
						time.Sleep(50 * time.Millisecond)
					}
					b.ReportMetric(time.Since(began).Seconds(), "s/start-on-journals")
				}
			})
		}
	}
}

// BenchmarkRecovery gives the time from a kill until every partition has committed an event that was sent after it.
func BenchmarkRecovery(b *testing.B) {
	ledger := program(b, "ledger")
	tr := newTrial(b, func(s *site) *process {
		return s.run(ledger, "--time=at", "--idle=never", "--partitions", strconv.Itoa(trialPartitions))
	})
	var worker, leader []float64
	timed := func(victim *process) float64 {
		began := time.Now()
		victim.kill()
		tr.passes(0)
		return time.Since(began).Seconds()
	}
	for i := range 3 {
		worker = append(worker, timed(tr.workers[i]))
		tr.workers[i] = tr.begin().says("taking")
		tr.recovers()
		n := tr.leader("j_out")
		leader = append(leader, timed(tr.servers[n]))
		tr.startServer(n)
		tr.recovers()
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(slices.Max(worker), "s/worker-killed")
	b.ReportMetric(slices.Max(leader), "s/leader-killed")
}
