package main

import (
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
)

// standardize rewrites the other spellings of a call that people try, and explains a call that starts with no command.
func standardize(app *kong.Application, args []string) ([]string, error) {
	switch args[0] {
	case "help", "-h", "-help", "--help":
		if args = args[1:]; len(args) == 0 || args[0] == "help" {
			return []string{"--help"}, nil
		}
		args = append(args, "--help")
	case "-version", "--version":
		args[0] = "version"
	}
	i := slices.IndexFunc(app.Children, func(c *kong.Node) bool { return c.Name == args[0] })
	if i < 0 {
		return nil, unknownCommand(app, args[0])
	}
	flags := slices.Concat(app.Children[i].AllFlags(false)...)
	for i, arg := range args {
		if arg == "--" {
			break
		}
		args[i] = withTwoDashes(arg, flags)
	}
	return args, nil
}

// withTwoDashes reads a flag as Go's tools do. Otherwise, -o=total would write "=total", and -output=total "utput=total".
func withTwoDashes(arg string, flags []*kong.Flag) string {
	name, _, _ := strings.Cut(arg, "=")
	for _, f := range flags {
		if name == "-"+f.Name || name == "-"+string(f.Short) && name != arg {
			return "--" + f.Name + arg[len(name):]
		}
	}
	return arg
}

// synonyms are what other tools call our commands.
var synonyms = map[string]string{"compile": "build", "docs": "doc", "format": "fmt", "generate": "gen", "lint": "check", "vet": "check"}

func unknownCommand(app *kong.Application, word string) error {
	var names []string
	for _, c := range app.Children {
		names = append(names, c.Name)
	}
	meant, ok := synonyms[word]
	if !ok {
		meant, ok = diag.Suggest(word, names)
	}
	const help = "\nSee 'rizzo2go --help' for the commands."
	switch {
	case strings.HasSuffix(word, syntax.Extension):
		return usagef("a command must come before the file, as in 'rizzo2go run %s'", word)
	case strings.HasPrefix(word, "-"):
		return usagef("a command must come before %s"+help, word)
	case ok:
		return usagef("there is no command %q; did you mean %q?"+help, word, meant)
	}
	return usagef("there is no command %q"+help, word)
}

// explainParseError adds the way out to what kong says of a call of a known command.
func explainParseError(command string, err error) error {
	return usagef("%w\nSee 'rizzo2go %s --help'.", err, command)
}
