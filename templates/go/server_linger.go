package support

import (
	"io"
	"net/http"
	"time"
)

// lingerTime is how long a rejected upload may go on, so that its sender gets to read the rejection.
const lingerTime = 5 * time.Second

// writeHeader starts the response, even while the body of the request is still coming.
func (x *exchange) writeHeader(status int) {
	isEarly := x.isBodyPending.Load() && x.request.ProtoMajor == 1
	if isEarly && http.NewResponseController(x.writer).EnableFullDuplex() == nil {
		header := x.writer.Header()
		header.Set("Connection", "close")
		// Any other response is complete only once the handler has returned.
		x.lingers = header.Get("Content-Length") != "" || !takesBody(status)
	}
	x.writer.WriteHeader(status)
}

// linger follows an early response. Closing at once would reset the connection, and the sender
// would lose the response.
func (x *exchange) linger() {
	controller := http.NewResponseController(x.writer)
	if controller.Flush() == nil && controller.SetReadDeadline(time.Now().Add(lingerTime)) == nil {
		_, _ = io.Copy(io.Discard, x.request.Body)
	}
}
