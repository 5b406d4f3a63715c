package freeze_test

import (
	"bytes"
	"runtime"
	"strings"
	"testing"

	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/state"
)

func TestSharedDataStaysShared(t *testing.T) {
	const source = `input k : Chan Int
data Tree = leaf (Sig Int) | fork Tree Tree
first (leaf s) = head s
first (fork l _) = first l
main = map first (scanAwait (\t _ -> fork t t) (leaf (0 :: Signal.events k)) (Signal.events k))
`
	old, next := prepare(t, source).start().send(strings.Repeat("1 ", 200)), prepare(t, source)
	next.must(next.takeOver(old))
	if size := len(old.save()); size > 1500 || !bytes.Equal(next.save(), old.save()) || next.send("9").value() != "9" {
		t.Errorf("a tree with 2^200 leaves takes %d bytes, and is restored with %s", size, next.value())
	}
}

func TestDeepValuesTakeNoStack(t *testing.T) {
	const source = `input k : Chan Int
main = map (\(xs, f) -> (length xs, f 0)) (scanAwait (\(xs, f) n -> (List.range 0 n ++ xs, \x -> f x + 1)) ([], id) (Signal.events k))
`
	old, next := prepare(t, source).start().send(strings.Repeat("0 ", 300)+"50000"), prepare(t, source)
	grown := make(chan uint64)
	go func() {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		err := next.takeOver(old)
		if runtime.ReadMemStats(&after); err != nil {
			t.Error(err)
		}
		grown <- after.StackInuse - min(before.StackInuse, after.StackInuse)
	}()
	if stack := <-grown; stack > 1<<20 || next.send("0").value() != old.send("0").value() {
		t.Errorf("it took %d bytes of stack, and gives %s for %s", stack, next.value(), old.value())
	}
}

func TestAValueThatHasDiedLeavesNoTrace(t *testing.T) {
	const source = `input k : Chan Int
early = ("secret", 0 :: Signal.events k)
main = switch (snd early) (const 1 @ wait k)
`
	run := prepare(t, source).start()
	if !bytes.Contains(run.save(), []byte("secret")) || bytes.Contains(run.send("1").save(), []byte("secret")) {
		t.Errorf("after the switch, the state is %q", run.save())
	}
}

func TestEqualStatesHaveEqualBytes(t *testing.T) {
	const source = `input k : Chan Int
main = zip (scanAwait (\s x -> Set.insert x s) Set.empty (Signal.events k)) (Signal.switchMap (\_ -> false :: (const true @ Time.after 50)) (0 :: Signal.events k))
`
	a, b := prepare(t, source).start().send("1 2"), prepare(t, source).start().send("1 1 2")
	b.SetTime(20)
	if bytes.Equal(timeless(a.save()), timeless(b.save())) {
		t.Error("a nearer deadline makes no difference")
	}
	if b.send("2"); !bytes.Equal(timeless(a.save()), timeless(b.save())) {
		t.Errorf("the bytes differ:\n%x\n%x", a.save(), b.save())
	}
}

func TestANewerFormatIsNamed(t *testing.T) {
	newer := bytes.Replace(prepare(t, account).Catalogue().Bytes(), []byte(`"version":1`), []byte(`"version":2`), 1)
	if _, err := state.ParseCatalogue(newer); err == nil || !strings.Contains(err.Error(), "format 2") {
		t.Errorf("got %v", err)
	}
}

const varied = `input k : Chan Int
xs = Signal.events k
names = scanAwait (\m x -> Map.insert (show x) (Math.toFloat x, 'c') m) Map.empty xs
buttons = scanAwait (\cs _ -> cons (chan : Chan 1) cs) [] xs
turns = Signal.loop xs 0 (map (\n -> n + 1))
quiet = 0 :: Time.debounce 10 (Signal.mapAwait (\x -> x + head turns) xs)
main = zip (zip names buttons) quiet
`

// tryOpening fails only by panicking. The program reads every stored signal with State.before as well.
func tryOpening(programs []*run, catalogue, instance []byte) (opened bool) {
	stored, err := state.ParseCatalogue(catalogue)
	if err != nil {
		return false
	}
	_, err = stored.Inspect(instance)
	opened = err == nil
	for _, p := range programs {
		_, err := p.Another(nil).Restore(state.Compare(stored, p.Catalogue()), instance, new(jsonl.Numbers))
		opened = opened && err == nil
	}
	return opened
}

func readers(t testing.TB) []*run {
	return []*run{prepare(t, varied), prepare(t, strings.Replace(varied, "Map.empty", `(Maybe.withDefault Map.empty (State.before "names"))`, 1))}
}

func TestEveryCutAndChangedByteIsSurvived(t *testing.T) {
	old, programs := prepare(t, varied).start().send("1 2 3"), readers(t)
	catalogue, instance := old.Catalogue().Bytes(), old.save()
	if !tryOpening(programs, catalogue, instance) {
		t.Fatal("the undamaged state does not open")
	}
	for i := range instance {
		if tryOpening(programs, catalogue, instance[:i]) && i < len(instance)/2 {
			t.Errorf("the first %d of %d bytes open", i, len(instance))
		}
		for _, change := range []byte{1, 0x80} {
			damaged := bytes.Clone(instance)
			damaged[i] ^= change
			tryOpening(programs, catalogue, damaged)
		}
	}
}

func FuzzOpen(f *testing.F) {
	old, programs := prepare(f, varied).start(), readers(f)
	for _, events := range []string{"", "1", "2 3 4"} {
		f.Add(old.Catalogue().Bytes(), old.send(events).save())
	}
	f.Fuzz(func(_ *testing.T, catalogue, instance []byte) {
		tryOpening(programs, catalogue, instance)
		tryOpening(programs, old.Catalogue().Bytes(), instance)
	})
}

// timeless gives an instance without the 8 bytes of its clock.
func timeless(instance []byte) []byte { return instance[8:] }
