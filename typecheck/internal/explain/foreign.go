package explain

// ForeignTypes are what other languages call Rizzo's types.
var ForeignTypes = map[string]string{
	"Signal": "Sig", "Channel": "Chan", "Option": "Maybe", "Integer": "Int", "Double": "Float", "Boolean": "Bool", "Text": "String",
	"Array": "List", "int64": "Int", "float64": "Float", "rune": "Char", "Dict": "Map", "Regexp": "Regex", "Either": "A + B",
}

// foreignValues are what Go, Elm, Haskell and Rx call Rizzo's values. A key with a qualifier only matches that one.
var foreignValues = map[string]string{
	"len": "length", "toString": "show", "identity": "id", "null": "nothing", "None": "nothing", "Some": "just",
	"Left": "in1", "Right": "in2", "succ": "suc", "and": "&&", "or": "||", "div": "/", "append": "++", "fromIntegral": "Math.toFloat",
	"fromMaybe": "Maybe.withDefault", "foldp": "scan", "combineLatest": "Signal.zipWith", "withLatestFrom": "sample",
	"distinctUntilChanged": "Signal.distinct", "debounceTime": "Time.debounce", "throttleTime": "Time.throttle", "interval": "Time.every",

	"List.head": "List.first", "List.tail": "List.drop 1", "List.null": "List.isEmpty", "List.elem": "List.member", "List.append": "++",
	"List.map2": "List.zipWith", "List.replicate": "List.repeat", "List.mapMaybe": "List.filterMap", "List.sortOn": "List.sortBy",
	"Maybe.fromMaybe": "Maybe.withDefault", "Maybe.map2": "Maybe.zipWith",
	"Map.lookup": "Map.get", "Map.delete": "Map.remove", "Map.set": "Map.insert", "Map.elems": "Map.values",
	"String.left": "String.take", "String.right": "String.takeLast", "String.dropLeft": "String.drop", "String.append": "++",
	"Signal.map2": "Signal.zipWith", "Signal.foldp": "scan", "Signal.skip": "Signal.drop", "Time.delay": "Time.delayBy",
	"Set.add": "Set.insert", "Set.contains": "Set.member", "Set.has": "Set.member", "Set.delete": "Set.remove", "Set.diff": "Set.difference",
	"Regex.match": "Regex.matches", "Regex.test": "Regex.matches", "Regex.contains": "Regex.matches", "Regex.compile": "Regex.fromString",
	"Regex.replaceAll": "Regex.replace", "Regex.escape": "Regex.quote", "Regex.groups": "Regex.captures",
	"Date.now": "Time.now", "Date.strftime": "Date.format", "Date.strptime": "Date.parse", "List.average": "List.mean",
	"Window.sliding": "Window.hopping", "Time.tumbling": "Window.tumbling", "Time.hopping": "Window.hopping", "Time.session": "Window.session",
}

// foreignWords are keywords of other languages, which are ordinary names here.
var foreignWords = map[string]string{
	"return": "a function's result is its body, so leave `return` out",
	"do":     "there is no `do`; name the steps with `let ... in`",
	"make":   "`chan` by itself makes a new channel, and `[]` is the empty list",
	"for":    "there are no loops; use `List.map`, `List.foldl` or recursion",
}

// ForeignHint says what to write for a name from another language, or gives "".
func ForeignHint(name string) string {
	if ours, ok := foreignValues[name]; ok {
		return "did you mean `" + ours + "`?"
	}
	return foreignWords[name]
}
