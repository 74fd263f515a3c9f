package support

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"reflect"
	"slices"
	"strings"
)

// fetchAs calls an rpc whose response has headers, or a body that is not plain JSON.
func fetchAs[T any](ctx context.Context, c *call, p *payload) (T, error) {
	return attempt(ctx, c, func(ctx context.Context) (value T, err error) {
		only := variant{p, &value}
		_, err = receiveVariant(ctx, c, []variant{only})
		return value, err
	})
}

// fetchVaried calls an rpc that has several statuses.
func fetchVaried[T variedResponse](ctx context.Context, c *call) (T, error) {
	return attempt(ctx, c, func(ctx context.Context) (result T, err error) {
		result = reflect.New(reflect.TypeFor[T]().Elem()).Interface().(T)
		status, all := result.variants()
		*status, err = receiveVariant(ctx, c, all)
		return result, err
	})
}

func receiveVariant(ctx context.Context, c *call, all []variant) (status int, err error) {
	scope := c.open(ctx)
	isDownloading := false
	defer func() {
		if !isDownloading {
			scope.close()
		}
	}()
	resp, err := c.send(scope, acceptOf(all))
	if err != nil {
		return 0, err
	}
	chosen, ok := variantFor(resp.StatusCode, all)
	if len(all) == 1 {
		chosen, ok = all[0], true
	}
	if ok && chosen.body == fileBody && !lacksFile(chosen.bodyField, resp.Header, resp.ContentLength) {
		scope.stopTimer()
		file := rawFileOf(resp.Header, resp.ContentLength, &downloadBody{resp.Body, scope})
		err = decodePayload(chosen, resp.Header, file)
		isDownloading = err == nil
		return resp.StatusCode, err
	}

	body, err := readResponse(scope, resp)
	switch {
	case err != nil:
		return 0, err
	case !ok:
		detail := fmt.Sprintf("has the status %d, which the rpc does not declare", resp.StatusCode)
		return 0, &DecodeError{[]Issue{{Detail: detail}}}
	}
	return resp.StatusCode, decodePayload(chosen, resp.Header, parsePayloadBody(chosen.payload, resp.Header, body))
}

func acceptOf(all []variant) string {
	var accepted []string
	for _, v := range all {
		mediaTypes := v.mediaTypes
		if len(mediaTypes) == 0 && v.body == jsonBody {
			mediaTypes = []string{"application/json"}
		}
		for _, mediaType := range mediaTypes {
			if !slices.Contains(accepted, mediaType) {
				accepted = append(accepted, mediaType)
			}
		}
	}
	if len(accepted) == 0 {
		return "application/json"
	}
	return strings.Join(accepted, ", ")
}

// A downloadBody ends its call when it is closed, or has been read to its end.
type downloadBody struct {
	body  io.ReadCloser
	scope *callScope
}

func (d *downloadBody) Read(buffer []byte) (int, error) {
	count, err := d.body.Read(buffer)
	if err != nil && err != io.EOF {
		err = d.scope.explain(err)
	}
	if err != nil {
		d.scope.close()
	}
	return count, err
}

func (d *downloadBody) Close() error {
	defer d.scope.close()
	return d.body.Close()
}

func parsePayloadBody(p *payload, header http.Header, body []byte) node {
	switch {
	case p.body == textBody && (len(body) > 0 || p.bodyField == nil || p.bodyField.isRequired):
		return decodeText(body, charsetNameOf(header.Get("Content-Type")))
	case p.body == jsonBody && len(body) > 0:
		return parseJSON(body)
	}
	return missing{}
}

// A payloadSource gathers the headers and the body of a response into the members of one object.
type payloadSource struct {
	*payload
	header  http.Header
	whole   node
	members jsonObject
}

func (s payloadSource) member(key string, of codec) node {
	if s.bodyField != nil && key == s.bodyField.key {
		return s.whole
	}
	b, isHeader := s.headerOf(key)
	if !isHeader {
		return s.members.member(key, of)
	}
	var lines []string
	for _, line := range s.header.Values(b.name) {
		lines = append(lines, fromLatin1(line))
	}
	switch {
	// An empty list sends no header.
	case b.isList && (len(lines) > 0 || b.isRequired):
		return parseItems(b, lines, of)
	case len(lines) == 0:
		return missing{}
	}
	return of.textForm().parse(strings.Join(lines, ", "))
}

func (s payloadSource) jsonMembers() jsonObject { return s.members }

func decodePayload(chosen variant, header http.Header, body node) error {
	if chosen.codec == nil {
		return nil
	}
	members, isObject := membersOf(body)
	if chosen.bodyField != nil || len(chosen.headers) > 0 && (isObject || chosen.body == noBody) {
		body = payloadSource{chosen.payload, header, body, members}
	}
	return decodeNode(body, chosen.codec, chosen.pointer)
}
