package support

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"sync"
)

// A download is a file that a handler has returned.
type download interface {
	serve(x *exchange, m *message, mediaTypes []string)
	Close() error
}

// respondAs runs a handler whose response has headers, or a body that is not plain JSON.
func respondAs[T any](x *exchange, p *payload, handle func(context.Context) (T, error)) {
	result := resultOf(x, handle)
	status, _ := x.outcome(p.status)
	sendVariant(x, status, variant{p, &result})
}

// respondVaried runs a handler that chooses among several statuses.
func respondVaried[T variedResponse](x *exchange, handle func(context.Context) (T, error)) {
	result := resultOf(x, handle)
	status, all := new(int), []variant(nil)
	if !isNil(result) {
		status, all = result.variants()
	}
	chosen, ok := variantFor(*status, all)
	if !ok {
		x.setFailure(fmt.Errorf("the handler gave the status %d, which the rpc does not declare", *status))
		chosen.payload = &payload{}
	}
	sendVariant(x, *status, chosen)
}

func sendVariant(x *exchange, status int, chosen variant) {
	m, file, err := encodePayload(chosen.payload, chosen.pointer)
	if file != nil {
		closeFile := sync.OnceFunc(func() { _ = file.Close() })
		defer closeFile()
		// This ends a read that is waiting when the client leaves.
		defer context.AfterFunc(x.ctx, closeFile)()
	}
	m.status = status
	switch _, failure := x.outcome(0); {
	case failure != nil:
		x.fail(failure)
	case err != nil && (takesBody(status) || status == chosen.status):
		x.fail(err)
	case file != nil && takesBody(status):
		file.serve(x, m, chosen.mediaTypes)
	default:
		x.applyHeaders()
		x.sendMessage(m)
	}
}

// encodePayload leaves the status open. It returns a file even with an error, to be closed.
func encodePayload(p *payload, pointer any) (m *message, file download, err error) {
	m = &message{header: http.Header{}}
	if p.codec == nil {
		return m, nil, nil
	}
	var ofField []byte
	v := &visitor{lenient: true}
	v.divert = func(field writtenField) bool {
		if p.bodyField != nil && field.key == p.bodyField.key {
			ofField = bytes.Clone(field.json)
			return true
		}
		b, isHeader := p.headerOf(field.key)
		if isHeader {
			addResponseHeader(v, m.header, b, field.json)
		}
		return isHeader
	}
	v.write(p.codec, placeOf(pointer))
	if len(v.files) > 0 {
		file = v.files[0].(download)
	}
	body, err := v.written()
	if p.bodyField != nil {
		body = ofField
	}
	if err == nil && len(body) > 0 {
		setPayloadBody(m, p, body)
	}
	return m, file, err
}

func addResponseHeader(v *visitor, header http.Header, b binding, value []byte) {
	if string(value) == "[]" || string(value) == `""` && !b.isRequired {
		return
	}
	parts, refusal := partsOf(b, value)
	for i := 0; i < len(parts) && refusal == ""; i++ {
		var line string
		line, refusal = toHeaderValue(parts[i].text)
		header.Add(b.name, line)
	}
	if refusal != "" {
		v.mismatch(refusal)
	}
}

func setPayloadBody(m *message, p *payload, value []byte) {
	var contentType string
	switch p.body {
	case jsonBody:
		m.body, contentType = value, firstExact(p.mediaTypes, "application/json")
	case textBody:
		var text string
		// It has just been written, so this cannot fail.
		_ = json.Unmarshal(value, &text)
		m.body, contentType = []byte(text), firstExact(p.mediaTypes, plainText)
	default:
		return
	}
	if p.body == textBody || contentType == "application/json" {
		contentType += "; charset=utf-8"
	}
	m.contentType = contentType
}
