package order

import (
	"encoding/binary"
	"hash/crc32"
	"slices"
	"testing"
	"time"
)

func snapshot(t testing.TB) []byte {
	clock := NewManualClock()
	orders, err := OpenKeyed[string](t.TempDir(), WithClock(clock))
	if err != nil {
		t.Fatal(err)
	}
	defer orders.Close()
	for _, id := range []string{"1", "2"} {
		if err := orders.SendPlaced(id, Order{Customer: "ann", Cents: 500}); err != nil {
			t.Fatal(err)
		}
		clock.Advance(1500 * time.Millisecond)
	}
	data, err := orders.Snapshot()
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestDamageIsNoticed(t *testing.T) {
	data := snapshot(t)
	if orders, err := RestoreKeyed[string](data, WithClock(NewManualClock())); err != nil || orders.Len() != 2 {
		t.Fatal("the whole snapshot does not give its orders back:", err)
	}
	for at := range data {
		changed := slices.Clone(data)
		changed[at] ^= 1 << (at % 8)
		for _, bad := range [][]byte{changed, data[:at], append(data[:len(data):len(data)], byte(at))} {
			if _, err := RestoreKeyed[string](bad); err == nil {
				t.Fatalf("damage at byte %d has passed", at)
			}
		}
	}
}

// FuzzRestore overwrites part of a snapshot, counting from its end. It mends the checksum, or little would get past that.
func FuzzRestore(f *testing.F) {
	const frame, entries = 40, 52 // where the one commit starts, and what it holds
	data := snapshot(f)
	for back := range uint16(400) {
		f.Add(back, []byte{byte(back * 37)})
	}
	f.Add(uint16(2000), []byte("1"))
	f.Fuzz(func(t *testing.T, back uint16, patch []byte) {
		changed := slices.Clone(data)
		copy(changed[max(entries, len(data)-int(back)):], patch)
		sum := crc32.Checksum(slices.Concat(changed[frame:entries-4], changed[entries:]), crc32.MakeTable(crc32.Castagnoli))
		binary.LittleEndian.PutUint32(changed[entries-4:], sum)
		orders, err := RestoreKeyed[string](changed, WithClock(NewManualClock()), WithUpgrade())
		if err != nil {
			if slices.Equal(changed[entries:], data[entries:]) {
				t.Fatal(err)
			}
			return
		}
		defer orders.Close()
		orders.OnCommands(func(string, Command) {})
		if err := orders.SendReplies("1", Charged); err != nil {
			t.Fatal(err)
		}
		if _, err := orders.Snapshot(); err != nil {
			t.Fatal(err)
		}
	})
}
