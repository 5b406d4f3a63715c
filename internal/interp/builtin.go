package interp

import (
	"math"
	"slices"
	"unicode"
)

// builtins holds a twin for each function of rt/prim, rt/regex and rt/date, under its name in std. The twins share no
// code with those, and go the plainest way: text as slices of characters, and exact arithmetic on big numbers. Both sides
// trust Go's Unicode tables, its functions on floats, its regular expressions and its calendar.
var builtins = map[string]any{
	"CharToCode":   func(c rune) int64 { return int64(c) },
	"CharFromCode": charFromCode,
	"IsLetter":     func(c rune) bool { return unicode.Is(unicode.L, c) },
	"IsUpper":      func(c rune) bool { return unicode.Is(unicode.Lu, c) },
	"IsLower":      func(c rune) bool { return unicode.Is(unicode.Ll, c) },
	"IsSpace":      isWhiteSpace,
	"ToUpper":      func(c rune) rune { return unicode.To(unicode.UpperCase, c) },
	"ToLower":      func(c rune) rune { return unicode.To(unicode.LowerCase, c) },

	"StringLength":   func(text string) int64 { return int64(len([]rune(text))) },
	"StringToList":   func(text string) []rune { return []rune(text) },
	"StringFromList": func(chars []rune) string { return string(chars) },
	"Slice":          sliceText,
	"IndexOf":        indexInText,
	"StartsWith":     func(prefix, text string) bool { return startsWithChars([]rune(prefix), []rune(text)) },
	"EndsWith":       func(suffix, text string) bool { return startsWithChars(backwards(suffix), backwards(text)) },
	"Split":          splitText,
	"Join":           joinTexts,
	"Words":          wordsOfText,
	"TrimStart":      func(text string) string { return string(skipWhiteSpace([]rune(text))) },
	"TrimEnd": func(text string) string {
		chars := skipWhiteSpace(backwards(text))
		slices.Reverse(chars)
		return string(chars)
	},

	"ParseInt":   parseDecimalInt,
	"ParseFloat": parseDecimalFloat,
	"Fixed":      fixedDecimals,
	"ToFloat":    numberToFloat,
	"ToInt":      func(n any) int64 { return numberToInteger(n, math.MinInt64) },
	"ToNat":      func(n any) int64 { return numberToInteger(n, 0) },
	"Mix":        splitMix,
	"Scale":      scaleToRange,

	"Sqrt":    math.Sqrt,
	"Pow":     raise,
	"Exp":     math.Exp,
	"Log":     naturalLog,
	"Log2":    func(x float64) float64 { return logarithm(2, x) },
	"Log10":   func(x float64) float64 { return logarithm(10, x) },
	"LogBase": logarithm,
	"Sin":     math.Sin,
	"Cos":     math.Cos,
	"Tan":     math.Tan,
	"Asin":    math.Asin,
	"Acos":    math.Acos,
	"Atan":    math.Atan,
	"Atan2":   math.Atan2,
	"Hypot":   math.Hypot,
}

func init() {
	for pkg, twins := range map[string]map[string]any{"regex": regexBuiltins, "date": dateBuiltins} {
		for name, twin := range twins {
			builtins[pkg+"/"+name] = twin
		}
	}
}
