package explore_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// smallInputs are those of every generated program, and smallEvents all that can be sent on them.
const smallInputs = "input a : Chan 1\ninput b : Chan Bool\n"

var smallEvents = []struct {
	input int
	value string
}{{0, "null"}, {1, "false"}, {1, "true"}}

// A grower writes a property with finitely many states, and timers so short that they often meet.
type grower struct {
	*rand.Rand
	name string
	defs []string
}

// smallProperty gives the definitions of the property pSEED.
func smallProperty(seed uint64) string {
	g := &grower{Rand: rand.New(rand.NewPCG(seed, 17)), name: fmt.Sprint("p", seed)}
	claim := g.fill([]string{
		"Property.always (map not (Signal.zipWith (&&) C C))", "Property.reachable (Signal.zipWith3 (\\x y z -> x && y && not z) C C C)",
		"Property.within T E E", "Property.while C C", "Property.whenever (Signal.trigger (\\_ c -> c) E C) id",
		"Property.assuming (map not C) (Property.always (map not C))",
		"let e = Signal.share E in Property.within T e (Time.throttleLatest T e)",
		// These hold, so every state is compared.
		"Property.whenever (tail (zip C C)) (\\x -> x == x)", "Property.whenever (Signal.merge [ E , E , E ]) (\\_ -> true)",
		"let c = C in Property.while (Time.trueFor T c) (Signal.zipWith (||) (Time.trueFor T c) C)",
	}, 1+g.IntN(2))
	return strings.Join(g.defs, "") + g.name + " = " + claim + "\n"
}

// fill picks a form, and puts in a condition for each C, events for each E, and a duration for each T.
func (g *grower) fill(forms []string, depth int) string {
	words := strings.Split(strings.ReplaceAll(forms[g.IntN(len(forms))], ")", " )"), " ")
	for i, word := range words {
		switch word {
		case "T":
			words[i] = fmt.Sprint(1 + g.IntN(4))
		case "C":
			words[i] = "(" + g.condition(depth) + ")"
		case "E":
			words[i] = "(" + g.events(depth) + ")"
		}
	}
	return strings.Join(words, " ")
}

func (g *grower) condition(depth int) string {
	if depth == 0 {
		return g.fill([]string{"false :: Signal.events b", "scanAwait (\\on _ -> not on) false (Signal.events a)"}, 0)
	}
	if g.IntN(4) == 0 {
		return g.machine()
	}
	return g.fill([]string{
		"Time.trueFor T C", "Time.trueFor T C", "Time.holdFor T C", "Property.updated E E", "Property.since C C",
		"map (\\n -> n == 2) (scanAwait (\\n _ -> (n + 1) % 3) 0 E)",
	}, depth-1)
}

func (g *grower) events(depth int) string {
	if depth == 0 {
		return g.fill([]string{"Signal.events a", "Signal.events a", "Signal.rising C", "mkSig (() @ Time.every T)"}, 0)
	}
	return g.fill([]string{"Signal.rising C", "Signal.falling C", "Time.throttleLatest T E", "Signal.merge [ E , E ]"}, depth-1)
}

// machine writes one whose states each wait for an event or a timer of their own.
func (g *grower) machine() string {
	const states = 4
	name, text := fmt.Sprintf("%sm%d", g.name, len(g.defs)), ""
	for state := range states {
		pattern := strings.Replace(fmt.Sprint(state), fmt.Sprint(states-1), "_", 1)
		text += fmt.Sprintf("%s %s = %t :: ((\\s -> %[1]s (case s of { left _ -> %[4]d; _ -> %d })) |> select (wait a) (Time.after %d))\n",
			name, pattern, state == states-1, (state+1)%states, g.IntN(state+1), 1+g.IntN(4))
	}
	g.defs = append(g.defs, text)
	return name + " 0"
}
