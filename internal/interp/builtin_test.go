package interp

import (
	"fmt"
	"maps"
	"math"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"rizzo2go/rt/date"
	"rizzo2go/rt/prim"
	"rizzo2go/rt/regex"
	"rizzo2go/std"
)

// primitives holds every instance of each primitive of the runtime.
var primitives = map[string][]any{
	"CharToCode": {prim.CharToCode}, "CharFromCode": {prim.CharFromCode}, "IsLetter": {prim.IsLetter},
	"IsUpper": {prim.IsUpper}, "IsLower": {prim.IsLower}, "IsSpace": {prim.IsSpace}, "ToUpper": {prim.ToUpper},
	"ToLower": {prim.ToLower},

	"StringLength": {prim.StringLength}, "StringToList": {prim.StringToList}, "StringFromList": {prim.StringFromList},
	"Slice": {prim.Slice}, "IndexOf": {prim.IndexOf}, "StartsWith": {prim.StartsWith}, "EndsWith": {prim.EndsWith},
	"Split": {prim.Split}, "Join": {prim.Join}, "Words": {prim.Words}, "TrimStart": {prim.TrimStart},
	"TrimEnd": {prim.TrimEnd},

	"ParseInt": {prim.ParseInt}, "ParseFloat": {prim.ParseFloat}, "Fixed": {prim.Fixed}, "Mix": {prim.Mix},
	"Scale":   {prim.Scale},
	"ToFloat": {prim.ToFloat[int64], prim.ToFloat[float64]},
	"ToInt":   {prim.ToInt[int64], prim.ToInt[float64]},
	"ToNat":   {prim.ToNat[int64], prim.ToNat[float64]},

	"Sqrt": {prim.Sqrt}, "Pow": {prim.Pow}, "Exp": {prim.Exp}, "Log": {prim.Log}, "Log2": {prim.Log2},
	"Log10": {prim.Log10}, "Sin": {prim.Sin}, "Cos": {prim.Cos}, "Tan": {prim.Tan}, "Asin": {prim.Asin},
	"Acos": {prim.Acos}, "Atan": {prim.Atan}, "Atan2": {prim.Atan2}, "Hypot": {prim.Hypot}, "LogBase": {prim.LogBase},

	"regex/Valid": {regex.Valid}, "regex/Quote": {regex.Quote}, "regex/Matches": {regex.Matches},
	"regex/Group": {regex.Group}, "regex/FindAll": {regex.FindAll}, "regex/Groups": {regex.Groups},
	"regex/AllGroups": {regex.AllGroups}, "regex/Names": {regex.Names}, "regex/Replace": {regex.Replace},
	"regex/Pieces": {regex.Pieces}, "regex/Split": {regex.Split},

	"date/ValidZone": {date.ValidZone}, "date/Offset": {date.Offset}, "date/Parts": {date.Parts},
	"date/Weekday": {date.Weekday}, "date/DayOfYear": {date.DayOfYear}, "date/FromParts": {date.FromParts},
	"date/Midnight": {date.Midnight}, "date/ValidFormat": {date.ValidFormat}, "date/Format": {date.Format},
	"date/Parse": {date.Parse},
}

// declaredPrimitives gives the parameter and result types of each primitive that std declares, but for the machine's own
// and the checker's.
func declaredPrimitives() map[string][]string {
	declaration := regexp.MustCompile(`(?m)^extern \S+ : (?:.* => )?(.*)\s+= "builtin\.([\w/]+)"$`)
	declared := map[string][]string{}
	for _, module := range std.Modules() {
		source, _ := std.Source(module)
		for _, match := range declaration.FindAllStringSubmatch(source, -1) {
			if !slices.Contains([]string{"After", "Every", "Now", "Note", "Recall", "Gather", "IsPlain", "Show", "Precedes", "SameKey", "Slide", "Find", "Insert", "Remove", "Before"}, match[2]) && !strings.HasPrefix(match[2], "literal/") {
				declared[match[2]] = strings.Split(match[1], " -> ")
			}
		}
	}
	return declared
}

func TestEveryPrimitiveHasATwin(t *testing.T) {
	declared := slices.Sorted(maps.Keys(declaredPrimitives()))
	if twins := slices.Sorted(maps.Keys(builtins)); !slices.Equal(twins, declared) {
		t.Errorf("std declares %v\nbut the twins are %v", declared, twins)
	}
	if tested := slices.Sorted(maps.Keys(primitives)); !slices.Equal(tested, declared) {
		t.Errorf("std declares %v\nbut the test knows %v", declared, tested)
	}
}

func TestTwinsAgree(t *testing.T) {
	const trials = 1500
	for name, types := range declaredPrimitives() {
		for _, instance := range primitives[name] {
			compiled, twin := reflect.ValueOf(instance), reflect.ValueOf(builtins[name])
			arguments := rapid.Custom(func(t *rapid.T) (args []reflect.Value) {
				for _, arg := range drawRelated(t, name) {
					args = append(args, reflect.ValueOf(arg))
				}
				for i := len(args); i < compiled.Type().NumIn(); i++ {
					args = append(args, reflect.ValueOf(drawArgument(t, compiled.Type().In(i), types[i] == "Nat")))
				}
				return args
			})
			for seed := range trials {
				args := arguments.Example(seed)
				results := compiled.Call(args)
				if got, want := describeAll(results), describeAll(twin.Call(args)); got != want {
					t.Fatalf("%s %s: the runtime gives %s, and its twin %s", name, describeAll(args), got, want)
				}
				if !isValidResult(results[0].Interface(), types[len(types)-1]) {
					t.Fatalf("%s %s gives the invalid %s", name, describeAll(args), describeAll(results))
				}
			}
		}
	}
}

var (
	anyChar = rapid.OneOf(rapid.RuneFrom([]rune("aAßǅé \t\n\u0085\u00a0\u200b\ufffd😀\U0010ffff")), rapid.Rune()).
		Filter(utf8.ValidRune)
	anyText = rapid.OneOf(
		rapid.StringOf(anyChar),
		rapid.StringOfN(rapid.RuneFrom([]rune("aé ")), 0, 8, -1),
		rapid.StringOfN(rapid.RuneFrom([]rune("-0.()")), 0, 8, -1),
		rapid.StringMatching(`[+-]?[0-9]{0,20}(\.[0-9]{0,20})?([eE][+-]?[0-9]{0,3})?`),
		rapid.SampledFrom([]string{
			"NaN", "Inf", "-Infinity", "0x10", "0x1p-2", "1_000", "-0", "1e99999999999999999999", "0e99999999999999999999",
			"-1e-99999999999999999999", "9223372036854775807", "9223372036854775808", "-9223372036854775808", "1\n", "(-0.0)",
		}))
	anyInt = rapid.OneOf(rapid.Int64(), rapid.Int64Range(-9, 9),
		rapid.SampledFrom([]int64{math.MinInt64, math.MaxInt64, 0xD7FF, 0xD800, 0xDFFF, 0xE000, 0x10FFFF, 0x110000, 1<<32 + 'a'}))
	anyFloat = rapid.OneOf(rapid.Float64(), rapid.Float64Range(-2, 2),
		rapid.SampledFrom([]float64{0, 1, 2, 3, 10, 81, 243, 0.25, 0.1, 0.001, 1e15, 1e15 - 1, 1e23, 1e-320, 1<<52 + 1, 1<<53 - 1}),
		rapid.SampledFrom([]float64{math.NaN(), math.Inf(1), math.Inf(-1), math.Copysign(0, -1), 1 << 63, -1 << 63, 0.5, 2.5, -0.125}))
)

func drawArgument(t *rapid.T, goType reflect.Type, isNat bool) any {
	switch reflect.Zero(goType).Interface().(type) {
	case int64:
		return anyInt.Filter(func(n int64) bool { return !isNat || n >= 0 }).Draw(t, "integer")
	case float64:
		return anyFloat.Draw(t, "float")
	case rune:
		return anyChar.Draw(t, "char")
	case []rune:
		return rapid.SliceOf(anyChar).Draw(t, "chars")
	case []string:
		return rapid.SliceOf(anyText).Draw(t, "texts")
	}
	return anyText.Draw(t, "text")
}

// describeAll tells all values apart, but for nil and empty slices, and one NaN from another.
func describeAll(values []reflect.Value) string {
	var text strings.Builder
	for _, v := range values {
		switch v.Interface().(type) {
		case string, []string, [][]string, [][][]string:
			fmt.Fprintf(&text, "%q ", v)
		default:
			fmt.Fprintf(&text, "%v ", v)
		}
	}
	return text.String()
}

func isValidResult(result any, rizzoType string) bool {
	switch result := result.(type) {
	case int64:
		return result >= 0 || !strings.HasSuffix(rizzoType, "Nat")
	case rune:
		return utf8.ValidRune(result)
	case string:
		return utf8.ValidString(result)
	case []string:
		return utf8.ValidString(strings.Join(result, " "))
	}
	return true
}

func TestEqualKeysHashAlike(t *testing.T) {
	if prim.Hash("(just (-0.0), -0.0)") != prim.Hash("(just 0.0, 0.0)") {
		t.Error("0.0 and -0.0 are equal keys, but hash apart")
	}
	if prim.Hash("-1") == prim.Hash("1") {
		t.Error("the hash ignores the sign of an integer")
	}
}

// These are SplitMix64's well-known first outputs for the seed 0.
func TestMixIsSplitMix64(t *testing.T) {
	var state uint64
	for _, want := range []uint64{0xe220a8397b1dcdaf, 0x6e789e6aa1b965f4, 0x06c45d188009454f} {
		state += 0x9e3779b97f4a7c15
		if got := uint64(prim.Mix(int64(state))); got != want {
			t.Errorf("Mix(%#x) = %#x, want %#x", state, got, want)
		}
	}
}
