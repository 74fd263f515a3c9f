// Serves the fixtures on loopback until stdin closes, and prints the URLs as JSON.
package main

import (
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"os"

	"fixture/edges"
	"fixture/explicit"
	"fixture/service"
	"fixture/wire"
)

func main() {
	// The packages share the mux with routes of the user's own.
	mux := http.NewServeMux()
	mux.HandleFunc("GET /healthz", func(http.ResponseWriter, *http.Request) {})
	wire.InitRouter(mux, service.Wire{})
	explicit.InitRouter(mux, service.Shop{})
	edges.InitRouter(mux, service.Edges{})

	urls := map[string]string{
		"mux":   httptest.NewServer(mux).URL,
		"wire":  httptest.NewServer(wire.NewRouter(service.Wire{})).URL,
		"edges": httptest.NewServer(edges.NewRouter(service.Edges{})).URL,
	}
	if err := json.NewEncoder(os.Stdout).Encode(urls); err != nil {
		panic(err)
	}
	_, _ = io.Copy(io.Discard, os.Stdin)
}
