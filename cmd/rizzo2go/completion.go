package main

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/alecthomas/kong"
	"github.com/posener/complete"
	"github.com/willabides/kongplete"

	"rizzo2go/internal/optimize"
	"rizzo2go/internal/tool/doc"
)

type completionCommand struct {
	Shell string `arg:"" enum:"bash, zsh, fish" help:"One of ${enum}."`
}

func (*completionCommand) Help() string {
	return `Examples:

	rizzo2go completion bash >> ~/.bashrc
	rizzo2go completion zsh >> ~/.zshrc
	rizzo2go completion fish > ~/.config/fish/completions/rizzo2go.fish`
}

// completionScripts make each shell call this command, with the line so far in $COMP_LINE. If it offers nothing,
// as for a path with ~ or an escape, the shell completes files in its own way.
var completionScripts = map[string]string{
	"bash": "complete -o filenames -o default -C rizzo2go rizzo2go\n",
	"zsh": `(( $+functions[compdef] )) || { autoload -U compinit && compinit }
_rizzo2go() {
  local -a found=(${(f)"$(COMP_LINE=${(j: :)words[1,CURRENT]} rizzo2go)"})
  compset -P '--*='
  (( $#found )) || { _files; return }
  compadd -- ${found:#*/}
  compadd -S '' -- ${(M)found:#*/}
  (( compstate[nmatches] ))
}
compdef _rizzo2go rizzo2go
`,
	"fish": `function __rizzo2go_complete
    set -l flag (string match -r -- '^--[^=]*=' (commandline -ct))
    string join \n -- "$flag"(env COMP_LINE=(commandline -cp) rizzo2go) | string match -r '.+'
    or __fish_complete_path (commandline -ct | string unescape)
end
complete -f -c rizzo2go -a '(__rizzo2go_complete)'
`,
}

func (c *completionCommand) Run() error {
	_, err := fmt.Print(completionScripts[c.Shell])
	return err
}

// answerShell prints completions and exits, if a shell is asking for them.
func answerShell(parser *kong.Kong) {
	if os.Getenv("COMP_LINE") == "" {
		return
	}
	// A flag that is passed on to a built program has no enum, since that program checks it. Its placeholder has the choices.
	for _, command := range parser.Model.Leaves(true) {
		for _, flag := range command.Flags {
			if flag.Enum == "" && strings.Contains(flag.PlaceHolder, "|") {
				choices := slices.DeleteFunc(strings.Split(flag.PlaceHolder, "|"), func(s string) bool { return s == strings.ToUpper(s) })
				flag.Enum = strings.Join(choices, ",")
			}
		}
	}
	kongplete.Complete(parser, kongplete.WithPredictors(map[string]complete.Predictor{
		"rizzo": complete.PredictFiles("*.rizzo"),
		"file":  complete.PredictFiles("*"),
		"pass":  complete.PredictSet(append(optimize.Names(), "all")...),
		"name":  complete.PredictFunc(func(complete.Args) []string { return doc.Names() }),
	}))
}
