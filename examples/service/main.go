// Service watches a fleet of devices, with one instance of a Rizzo program for each.
//
//	POST   /devices/{id}/readings     a body such as {"celsius":85}; the first one adds the device
//	POST   /devices/{id}/acknowledge
//	GET    /devices/{id}              its status
//	DELETE /devices/{id}              forgets it, and clears its alert
//	GET    /alerts                    server-sent events: each device that is not normal, and then every change
package main

import (
	"context"
	"errors"
	"flag"
	"log"
	"net"
	"net/http"
	"os"
	"os/signal"
	"time"

	"example.com/service/device"
)

func main() {
	address := flag.String("listen", "127.0.0.1:8080", "the address to listen on")
	limit := flag.Int("devices", 100_000, "the most devices to watch")
	flag.Parse()
	if err := serve(*address, *limit); err != nil {
		log.Fatal(err)
	}
}

func serve(address string, limit int) error {
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return err
	}
	log.Printf("listening on http://%s", listener.Addr())
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	devices := device.NewKeyed[string](device.WithMaxKeys(limit))
	defer devices.Close()
	server := &http.Server{Handler: newHandler(devices), ReadHeaderTimeout: 10 * time.Second, IdleTimeout: time.Minute}
	context.AfterFunc(ctx, func() { server.Close() })
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}
