//go:build js && wasm

// Command wasm is the playground's engine in a worker. It defines the JavaScript function rizzo(request, reply), which
// later calls reply with the answer. A caller waits for one answer before it asks again.
package main

import (
	"syscall/js"

	"rizzo2go/playground/internal/engine"
)

func main() {
	var e engine.Engine
	js.Global().Set("rizzo", js.FuncOf(func(_ js.Value, args []js.Value) any {
		request, reply := args[0].String(), args[1]
		go func() { reply.Invoke(string(e.Answer([]byte(request)))) }() // a callback itself may not wait for a timer
		return nil
	}))
	select {}
}
