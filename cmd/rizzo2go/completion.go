package main

import (
	"fmt"
	"os"

	"github.com/alecthomas/kong"
	"github.com/posener/complete"
	"github.com/willabides/kongplete"

	"rizzo2go/internal/optimize"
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

// completionScripts make each shell call this command, with the line so far in $COMP_LINE.
var completionScripts = map[string]string{
	"bash": "complete -o filenames -C rizzo2go rizzo2go\n",
	"zsh":  "autoload -U +X compinit bashcompinit && compinit && bashcompinit\ncomplete -C rizzo2go rizzo2go\n",
	"fish": "complete -f -c rizzo2go -a '(env COMP_LINE=(commandline -cp) rizzo2go)'\n",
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
	kongplete.Complete(parser, kongplete.WithPredictors(map[string]complete.Predictor{
		"rizzo": complete.PredictFiles("*.rizzo"),
		"file":  complete.PredictFiles("*"),
		"dir":   complete.PredictDirs("*"),
		"pass":  complete.PredictSet(append(optimize.Names(), "all")...),
	}))
}
