package support

import (
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"
)

func withCredential(s *scheme, get func(context.Context) (string, error)) CallOption {
	return func(c *caller) {
		// The option of one call must not change its client.
		credentials := map[*scheme]func(context.Context) (string, error){}
		maps.Copy(credentials, c.credentials)
		credentials[s] = get
		c.credentials = credentials
	}
}

// joinLogin turns a user name and a password into a basic credential.
func joinLogin(get func(context.Context) (string, string, error)) func(context.Context) (string, error) {
	return func(ctx context.Context) (string, error) {
		username, password, err := get(ctx)
		if err != nil || username+password == "" {
			return "", err
		}
		if strings.Contains(username, ":") {
			return "", errors.New("a user name cannot hold a colon")
		}
		return base64.StdEncoding.EncodeToString([]byte(username + ":" + password)), nil
	}
}

// attachCredentials sends those of the first alternative for which the client has all.
func attachCredentials(ctx context.Context, c *call, o *outgoing) error {
	o.onRedirect = func(req *http.Request, via []*http.Request) { dropCredentials(c.endpoint.auth, req, via) }
	texts := map[*scheme]string{}
	for _, schemes := range c.endpoint.auth.alternatives {
		hasAll, err := gatherCredentials(ctx, c, schemes, texts)
		if err != nil {
			return err
		}
		if !hasAll {
			continue
		}
		for _, s := range schemes {
			if refusal := placeCredential(c, o, s, s.prefix+texts[s]); refusal != "" {
				return &EncodeError{[]Issue{{In: s.in, Pointer: "/" + s.parameter, Detail: refusal}}}
			}
		}
		break
	}
	return nil
}

// gatherCredentials asks for each credential at most once in a call.
func gatherCredentials(ctx context.Context, c *call, schemes []*scheme, texts map[*scheme]string) (hasAll bool, err error) {
	if slices.ContainsFunc(schemes, func(s *scheme) bool { return c.credentials[s] == nil }) {
		return false, nil
	}
	for _, s := range schemes {
		if _, isKnown := texts[s]; !isKnown {
			if texts[s], err = c.credentials[s](ctx); err != nil {
				return false, fmt.Errorf("getting the credential for %s: %w", s.name, err)
			}
		}
		if texts[s] == "" {
			return false, nil
		}
	}
	return true, nil
}

// placeCredential gives way to a header of the call. It returns why it rejects the text, if it does.
func placeCredential(c *call, o *outgoing, s *scheme, text string) string {
	switch {
	case s.in == inQuery:
		o.query.Set(s.parameter, text)
		o.hasSecretQuery = true
	case carries(c.header, s.in, s.parameter):
	case s.in == inHeader:
		return o.setHeader(s.parameter, text)
	default:
		pairs := slices.DeleteFunc(strings.Split(o.header.Get("Cookie"), ";"), func(pair string) bool {
			name, _, _ := strings.Cut(pair, "=")
			return pair == "" || strings.TrimSpace(name) == s.parameter
		})
		pairs = append(pairs, " "+s.parameter+"="+percentEncode(text))
		o.header.Set("Cookie", strings.TrimSpace(strings.Join(pairs, ";")))
	}
	return ""
}

// dropCredentials is stricter than net/http, which trusts other ports and subdomains, and knows
// only the standard headers.
func dropCredentials(auth *requirement, req *http.Request, via []*http.Request) {
	isElsewhere := func(other *http.Request) bool { return originOf(other.URL) != originOf(req.URL) }
	if !slices.ContainsFunc(via, isElsewhere) {
		return
	}
	for _, s := range slices.Concat(auth.alternatives...) {
		switch s.in {
		case inHeader:
			req.Header.Del(s.parameter)
		case inCookie:
			req.Header.Del("Cookie")
		default:
			req.Header.Del("Referer")
			// A redirect often repeats the query.
			if query := req.URL.Query(); query.Has(s.parameter) && query.Get(s.parameter) == via[0].URL.Query().Get(s.parameter) {
				query.Del(s.parameter)
				req.URL.RawQuery = query.Encode()
			}
		}
	}
}

func originOf(u *url.URL) string {
	usualPort := ":80"
	if u.Scheme == "https" {
		usualPort = ":443"
	}
	return u.Scheme + "://" + strings.ToLower(strings.TrimSuffix(u.Host, usualPort))
}
