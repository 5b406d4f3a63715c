package subject

import (
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestSpellings(t *testing.T) {
	for key, want := range map[string]string{
		"user-17": "user-17", "bjørn@x:1/+": "bjørn@x:1/+", "10.0.0.1": "10%2E0%2E0%2E1", "": "%", "a b*>%": "a%20b%2A%3E%25", "\xff\ufffd": "%FF\ufffd",
	} {
		if got, err := Spell(key); err != nil || got != (Key{Token: want}) {
			t.Errorf("Spell(%q) = %v, %v; want %s", key, got, err, want)
		}
	}
	for _, other := range []Key{{Token: "%41"}, {Token: "%2e"}, {Token: "5%"}, {Token: "%%00"}, {"%%00", "a"}, {Token: strings.Repeat("a", 513)}} {
		if key, err := other.Text(); err == nil {
			t.Errorf("%v is taken for %q, which has another spelling", other, key)
		}
	}
	if _, err := Spell(strings.Repeat(".", maxKey)); err == nil {
		t.Error("a key that no header can hold is spelt")
	}
}

func TestKeysComeBack(t *testing.T) {
	random, pieces := rand.New(rand.NewPCG(1, 1)), []string{"a", "2E", "%", ".", "*", ">", " ", "\n", "\x00", "\xc3", "\xa9", "😀", strings.Repeat("x", 200)}
	for range 10_000 {
		var key string
		for range random.IntN(12) {
			key += pieces[random.IntN(len(pieces))]
		}
		spelt, _ := Spell(key)
		if back, err := spelt.Text(); err != nil || back != key {
			t.Fatalf("%q came back as %q, %v", key, back, err)
		}
		if token := spelt.Token; token == "" || len(token) > maxToken || strings.ContainsAny(token, ".*> \n\x00") || !utf8.ValidString(token) {
			t.Fatalf("%q is no token", token)
		}
	}
}
