package support

import (
	"cmp"
	"context"
	"encoding/base64"
	"fmt"
	"net/http"
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"
)

func withAuthenticator[P any](s *scheme, judge func(context.Context, string, []string) (*P, error)) RouterOption {
	return func(r *router) {
		if judge == nil {
			return
		}
		r.authenticators[s] = authenticator{
			principal: reflect.TypeFor[P](),
			judge: func(ctx context.Context, credential string, scopes []string) (any, error) {
				if s.isUnscoped {
					scopes = nil
				}
				return judge(ctx, credential, scopes)
			},
		}
	}
}

// splitLogin gives judge the two halves of a basic credential.
func splitLogin[P any](
	judge func(context.Context, string, string, []string) (*P, error),
) func(context.Context, string, []string) (*P, error) {
	if judge == nil {
		return nil
	}
	return func(ctx context.Context, login string, scopes []string) (*P, error) {
		username, password, _ := strings.Cut(login, ":")
		return judge(ctx, username, password, scopes)
	}
}

// demandAuthenticator keeps a router from starting with an rpc that nobody could call.
func demandAuthenticator(r *router, s *scheme, option string) {
	if r.authenticators[s].judge == nil {
		panic(fmt.Sprintf("the IDL has rpcs that take %s, so the router needs %s", s.name, option))
	}
}

// demandPrincipal also checks that the authenticator returns what the handlers take.
func demandPrincipal[P any](r *router, s *scheme, option string) {
	demandAuthenticator(r, s, option)
	if given, wanted := r.authenticators[s].principal, reflect.TypeFor[P](); given != wanted {
		panic(fmt.Sprintf("the function of %s returns *%v, but the handlers take *%v", option, given, wanted))
	}
}

func principalOf[P any](ctx context.Context, s *scheme) *P {
	x, ok := ctx.Value(exchangeKey{}).(*exchange)
	if !ok || x.principals[s] == nil {
		return nil
	}
	return x.principals[s].(*P)
}

// authenticate sets the principals of the call. If it returns false, it has answered.
func authenticate(x *exchange) bool {
	x.isBodyPending.Store(x.request.ContentLength != 0)
	auth := x.route.auth
	credentials := map[*scheme]string{}
	var challenges []string
	isPresented := false
	for _, s := range slices.Concat(auth.alternatives...) {
		given := presented(x.request, s)
		isPresented = isPresented || len(given) > 0
		if len(given) == 1 {
			credentials[s] = parseCredential(s, given[0])
		}
		if !slices.Contains(challenges, s.challenge) {
			challenges = append(challenges, s.challenge)
		}
	}

	principals, err := judgeAlternatives(x, credentials)
	if err != nil {
		x.fail(err)
		return false
	}
	if principals == nil && (isPresented || !auth.isOptional) {
		x.writer.Header().Set("WWW-Authenticate", strings.Join(challenges, ", "))
		x.fail(unauthorizedError(x, isPresented))
		return false
	}
	x.principals = principals
	x.isBodyPending.Store(false)
	return true
}

// judgeAlternatives returns the principals of the first alternative that is accepted, or nil.
func judgeAlternatives(x *exchange, credentials map[*scheme]string) (map[*scheme]any, error) {
	auth := x.route.auth
	verdicts := map[*scheme]any{}
	for _, schemes := range auth.alternatives {
		if slices.ContainsFunc(schemes, func(s *scheme) bool { return credentials[s] == "" }) {
			continue
		}
		principals := map[*scheme]any{}
		for _, s := range schemes {
			if _, isJudged := verdicts[s]; !isJudged {
				principal, err := x.router.authenticators[s].judge(x.ctx, credentials[s], slices.Clone(auth.scopes))
				if _, failure := x.outcome(0); failure != nil || err != nil {
					return nil, cmp.Or(failure, err)
				}
				verdicts[s] = principal
			}
			if isNil(verdicts[s]) {
				break
			}
			principals[s] = verdicts[s]
		}
		if len(principals) == len(schemes) {
			return principals, nil
		}
	}
	return nil, nil
}

func unauthorizedError(x *exchange, isRejected bool) error {
	switch {
	case x.route.unauthorized != nil:
		return x.router.onUnauthorized[reflect.TypeOf(x.route.unauthorized)](x.ctx, isRejected)
	case isRejected:
		return problemOf(http.StatusUnauthorized, "The credential was rejected.")
	}
	return problemOf(http.StatusUnauthorized, "The request has no credential.")
}

// presented returns every text in the place of the credential. One that cannot be read is empty.
func presented(req *http.Request, s *scheme) (texts []string) {
	switch s.in {
	case inCookie:
		return cookiesOf(req.Header, s.parameter)
	case inQuery:
		query, refusal := parseURLEncoded(req.URL.RawQuery, fromUTF8)
		if refusal != nil {
			return []string{""}
		}
		for _, part := range query[s.parameter] {
			text, _ := part.(string)
			texts = append(texts, text)
		}
	default:
		for _, line := range req.Header.Values(s.parameter) {
			texts = append(texts, fromLatin1(line))
		}
	}
	return texts
}

// parseCredential returns "" for one that is not well formed, and user:password for a basic one.
func parseCredential(s *scheme, text string) string {
	if len(text) < len(s.prefix) || !strings.EqualFold(text[:len(s.prefix)], s.prefix) {
		return ""
	}
	text = strings.Trim(text[len(s.prefix):], " \t")
	if !s.isBasic {
		return text
	}
	login, err := base64.StdEncoding.DecodeString(text)
	if err != nil || !utf8.Valid(login) || !slices.Contains(login, ':') {
		return ""
	}
	return string(login)
}
