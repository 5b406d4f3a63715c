// Command saga takes orders over HTTP, and has a provider charge, ship and refund them. What to do and when is in
// order/order.rizzo. It survives kill -9, and with -upgrade an edit to that file.
//
//	go run . -provider http://localhost:9000 &
//	curl -X PUT -d '{"customer":"ann","cents":500}' localhost:8080/orders/1
//	curl localhost:8080/orders/1
package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"net"
	"net/http"
	"time"

	"rizzo2go/examples/saga/order"
)

func main() {
	addr := flag.String("addr", "localhost:8080", "the `address` to listen on")
	provider := flag.String("provider", "http://localhost:9000", "the `URL` to post commands to")
	dir := flag.String("state", "orders.state", "the `folder` that holds the orders")
	upgrade := flag.Bool("upgrade", false, "go on even if an edit loses part of the state")
	flag.Parse()
	var options []order.Option
	if *upgrade {
		options = append(options, order.WithUpgrade())
	}
	orders, err := order.OpenKeyed[string](*dir, options...)
	if err != nil {
		log.Fatal(err)
	}
	orders.HandleCommands(func(id string, e order.Emission, c order.Command) error {
		reply, err := perform(*provider, id, e, c)
		if err != nil {
			log.Printf("order %q: %v", id, err) // the program will give the command again
			return nil
		}
		return orders.SendReplies(id, reply)
	})

	listener, err := net.Listen("tcp", *addr)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("http://%s\n", listener.Addr())
	server := http.Server{Handler: routes(orders), ReadHeaderTimeout: time.Minute}
	go func() { log.Fatal(server.Serve(listener)) }()
	<-orders.Done()
	log.Fatal(orders.Err())
}

// perform posts a command. One whose reply was lost comes again, so its key lets the provider answer without acting twice.
func perform(provider, id string, e order.Emission, c order.Command) (reply order.Reply, err error) {
	body, err := json.Marshal(map[string]any{"key": fmt.Sprintf("%T/%s", c, id), "order": id, "serial": e.Serial, "command": c})
	if err != nil {
		return reply, err
	}
	client := http.Client{Timeout: 10 * time.Second}
	answer, err := client.Post(provider, "application/json", bytes.NewReader(body))
	if err != nil {
		return reply, err
	}
	defer answer.Body.Close()
	if answer.StatusCode != http.StatusOK {
		return reply, fmt.Errorf("the provider answers %s", answer.Status)
	}
	err = json.NewDecoder(answer.Body).Decode(&reply)
	return reply, err
}

func routes(orders *order.Keyed[string]) http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("PUT /orders/{id}", func(w http.ResponseWriter, r *http.Request) {
		var o order.Order
		if err := json.NewDecoder(http.MaxBytesReader(w, r.Body, 1<<16)).Decode(&o); err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
		} else if err := orders.SendPlaced(r.PathValue("id"), o); errors.Is(err, order.ErrInvalid) {
			http.Error(w, err.Error(), http.StatusBadRequest)
		} else if err != nil {
			http.Error(w, err.Error(), http.StatusServiceUnavailable)
		}
	})
	mux.HandleFunc("GET /orders/{id}", func(w http.ResponseWriter, r *http.Request) {
		if phase, ok := orders.Main(r.PathValue("id")); ok {
			_ = json.NewEncoder(w).Encode(phase) // the client has gone
		} else {
			http.NotFound(w, r)
		}
	})
	return mux
}
