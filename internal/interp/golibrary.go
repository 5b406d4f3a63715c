package interp

import (
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// goLibrary holds the Go functions that a user's extern can name and still be interpreted, by import path.
var goLibrary = map[string]map[string]any{
	"math": {
		"Abs": math.Abs, "Acos": math.Acos, "Acosh": math.Acosh, "Asin": math.Asin, "Asinh": math.Asinh,
		"Atan": math.Atan, "Atan2": math.Atan2, "Atanh": math.Atanh, "Cbrt": math.Cbrt, "Ceil": math.Ceil,
		"Copysign": math.Copysign, "Cos": math.Cos, "Cosh": math.Cosh, "Dim": math.Dim, "Erf": math.Erf,
		"Erfc": math.Erfc, "Erfcinv": math.Erfcinv, "Erfinv": math.Erfinv, "Exp": math.Exp, "Exp2": math.Exp2,
		"Expm1": math.Expm1, "FMA": math.FMA, "Floor": math.Floor, "Frexp": math.Frexp, "Gamma": math.Gamma,
		"Hypot": math.Hypot, "Ilogb": math.Ilogb, "Inf": math.Inf, "IsInf": math.IsInf, "IsNaN": math.IsNaN,
		"J0": math.J0, "J1": math.J1, "Jn": math.Jn, "Ldexp": math.Ldexp, "Lgamma": math.Lgamma, "Log": math.Log,
		"Log10": math.Log10, "Log1p": math.Log1p, "Log2": math.Log2, "Logb": math.Logb, "Max": math.Max,
		"Min": math.Min, "Mod": math.Mod, "Modf": math.Modf, "NaN": math.NaN, "Nextafter": math.Nextafter,
		"Pow": math.Pow, "Pow10": math.Pow10, "Remainder": math.Remainder, "Round": math.Round,
		"RoundToEven": math.RoundToEven, "Signbit": math.Signbit, "Sin": math.Sin, "Sincos": math.Sincos,
		"Sinh": math.Sinh, "Sqrt": math.Sqrt, "Tan": math.Tan, "Tanh": math.Tanh, "Trunc": math.Trunc, "Y0": math.Y0,
		"Y1": math.Y1, "Yn": math.Yn,
	},
	"strconv": {
		"Atoi": strconv.Atoi, "CanBackquote": strconv.CanBackquote, "FormatBool": strconv.FormatBool,
		"FormatInt": strconv.FormatInt, "IsGraphic": strconv.IsGraphic, "IsPrint": strconv.IsPrint,
		"Itoa": strconv.Itoa, "ParseBool": strconv.ParseBool, "ParseFloat": strconv.ParseFloat,
		"ParseInt": strconv.ParseInt, "Quote": strconv.Quote, "QuoteRune": strconv.QuoteRune,
		"QuoteRuneToASCII": strconv.QuoteRuneToASCII, "QuoteToASCII": strconv.QuoteToASCII,
		"QuotedPrefix": strconv.QuotedPrefix, "Unquote": strconv.Unquote,
	},
	"strings": {
		"Compare": strings.Compare, "Contains": strings.Contains, "ContainsAny": strings.ContainsAny,
		"ContainsRune": strings.ContainsRune, "Count": strings.Count, "Cut": strings.Cut,
		"CutPrefix": strings.CutPrefix, "CutSuffix": strings.CutSuffix, "EqualFold": strings.EqualFold,
		"Fields": strings.Fields, "HasPrefix": strings.HasPrefix, "HasSuffix": strings.HasSuffix,
		"Index": strings.Index, "IndexAny": strings.IndexAny, "IndexRune": strings.IndexRune, "Join": strings.Join,
		"LastIndex": strings.LastIndex, "LastIndexAny": strings.LastIndexAny, "Repeat": strings.Repeat,
		"Replace": strings.Replace, "ReplaceAll": strings.ReplaceAll, "Split": strings.Split,
		"SplitAfter": strings.SplitAfter, "SplitAfterN": strings.SplitAfterN, "SplitN": strings.SplitN,
		"ToLower": strings.ToLower, "ToTitle": strings.ToTitle, "ToUpper": strings.ToUpper, "Trim": strings.Trim,
		"TrimLeft": strings.TrimLeft, "TrimPrefix": strings.TrimPrefix, "TrimRight": strings.TrimRight,
		"TrimSpace": strings.TrimSpace, "TrimSuffix": strings.TrimSuffix,
	},
	"unicode": {
		"IsControl": unicode.IsControl, "IsDigit": unicode.IsDigit, "IsGraphic": unicode.IsGraphic,
		"IsLetter": unicode.IsLetter, "IsLower": unicode.IsLower, "IsMark": unicode.IsMark,
		"IsNumber": unicode.IsNumber, "IsPrint": unicode.IsPrint, "IsPunct": unicode.IsPunct,
		"IsSpace": unicode.IsSpace, "IsSymbol": unicode.IsSymbol, "IsTitle": unicode.IsTitle,
		"IsUpper": unicode.IsUpper, "SimpleFold": unicode.SimpleFold, "ToLower": unicode.ToLower,
		"ToTitle": unicode.ToTitle, "ToUpper": unicode.ToUpper,
	},
	"unicode/utf8": {
		"DecodeLastRuneInString": utf8.DecodeLastRuneInString, "DecodeRuneInString": utf8.DecodeRuneInString,
		"RuneCountInString": utf8.RuneCountInString, "RuneLen": utf8.RuneLen,
	},
}
