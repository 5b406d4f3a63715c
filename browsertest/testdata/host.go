// The host mounts each program under its name, and lets a test feed the latest tab of rows and of text.
package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"os"
	"strings"
	"sync/atomic"

	"rizzo2go/batch/rows"
	"rizzo2go/batch/text"
)

func main() {
	var rowsTab atomic.Pointer[rows.Tab]
	var textTab atomic.Pointer[text.Tab]
	mux := http.NewServeMux()
	mountExamples(mux)
	mux.Handle("/rows/", http.StripPrefix("/rows", rows.NewHandler(rows.HandlerConfig{
		Open: func(_ context.Context, tab *rows.Tab, _ *http.Request) { rowsTab.Store(tab) },
	})))
	mux.Handle("/text/", text.NewHandler(text.HandlerConfig{
		Limits: text.Limits{MaxMessage: 1000},
		Open:   func(_ context.Context, tab *text.Tab, _ *http.Request) { textTab.Store(tab) },
	}))
	for name, do := range map[string]func(string) error{
		"add":    func(names string) error { return rowsTab.Load().SendAdd(strings.Fields(names)) },
		"rotate": func(string) error { return rowsTab.Load().SendRotate() },
		"say":    func(words string) error { return textTab.Load().SendSay(words) },
		"close":  func(string) error { return textTab.Load().Close() },
	} {
		mux.HandleFunc("POST /"+name, func(w http.ResponseWriter, r *http.Request) {
			body, _ := io.ReadAll(r.Body)
			if err := do(string(body)); err != nil {
				http.Error(w, err.Error(), http.StatusInternalServerError)
			}
		})
	}
	mux.HandleFunc("POST /stats", func(w http.ResponseWriter, _ *http.Request) { json.NewEncoder(w).Encode(rowsTab.Load().Stats()) })

	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(listener.Addr())
	go http.Serve(listener, mux)
	io.Copy(io.Discard, os.Stdin)
}
