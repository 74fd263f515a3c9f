package support

import (
	"cmp"
	"net/http"
	"slices"
	"strings"
	"unicode/utf8"
)

// A request may build this much, and more for each byte of its body.
const (
	baseBudget    = 16 << 20
	budgetPerByte = 16
	// A multipart body may be larger for the sake of its files, which need no budget.
	maxCountedForm = 10 << 20
	overBudget     = "expands to more data than the limit for a request of its size"
)

// A requestSource gathers the parts of a request into the members of one object.
type requestSource struct {
	exchange *exchange
	query    formFields
	// A body fills one of these two.
	json jsonObject
	form formFields
	// bodySize is the bytes that count toward the budget, after inflating.
	bodySize int
}

// decode reads and validates the request into target. If it returns false, it has answered.
func (x *exchange) decode(target object) bool {
	s := &requestSource{exchange: x}
	broken, refusal := s.load()
	if refusal != nil {
		x.refuseUpload(refusal)
		return false
	}

	v := visitor{runsRules: true, budget: &budget{baseBudget + budgetPerByte*int64(s.bodySize)}}
	v.readObject(s, target)
	var issues []Issue
	if broken != "" {
		issues = append(issues, Issue{In: inBody, Detail: string(broken)})
	}
	for _, m := range v.mistakes {
		if issue := s.place(m); len(issues) < maxIssues && (broken == "" || issue.In != inBody) {
			issues = append(issues, issue)
		}
	}
	if v.budget.isSpent() {
		issues = []Issue{{In: inBody, Detail: overBudget}}
	}
	if len(issues) > 0 {
		x.sendProblem(invalid(issues...))
	}
	return len(issues) == 0
}

// load parses the query and the body. Broken JSON is no refusal yet, since the other parts may have
// mistakes to report beside it.
func (s *requestSource) load() (broken unreadable, refusal *Problem) {
	x := s.exchange
	if slices.ContainsFunc(x.route.bindings, func(b binding) bool { return b.in == inQuery }) {
		if s.query, refusal = parseURLEncoded(x.request.URL.RawQuery, fromUTF8); refusal != nil {
			return "", refusal
		}
	}
	if x.route.body == noBody {
		return "", nil
	}
	content, format, refusal := x.readBody()
	if len(content) == 0 {
		return "", refusal
	}
	s.bodySize = len(content)
	body, refusal := parseBody(content, format, x.request.Header.Get("Content-Type"))
	switch body := body.(type) {
	case formFields:
		s.bodySize = min(s.bodySize, maxCountedForm)
		s.form, refusal = body, cmp.Or(refusal, body.checkJSONTexts())
	case rawObject:
		s.json, _ = membersOf(body)
	case unreadable:
		broken = body
	default:
		broken = "must be an object"
	}
	return broken, refusal
}

// member never looks in the body for a field that is bound elsewhere.
func (s *requestSource) member(key string, of codec) node {
	x := s.exchange
	b := x.route.bindingOf(key)
	var text string
	var isThere bool
	switch b.in {
	case inQuery:
		return s.query.value(b, of.textForm(), x.route.endpoint)
	case inPath:
		return parsePathText(x.route.parameter(b.name, x.segments), of)
	case inHeader:
		text, isThere = headerOf(x.request, b.name)
		text = fromLatin1(text)
	case inCookie:
		text, isThere = cookieOf(x.request, b.name)
	default:
		if s.form != nil {
			return s.form.value(b, of.textForm(), x.route.endpoint)
		}
		return s.json.member(key, of)
	}
	if !isThere {
		return missing{}
	}
	return parseWholeText(text, of)
}

// parseWholeText leaves null for the codec to refuse. Only in a query or a form does it mean absent.
func parseWholeText(text string, of codec) node {
	if value := of.textForm().parse(text); value != nil {
		return value
	}
	return text
}

// parsePathText also leaves an enum's 0 to be refused, since a path parameter is never absent.
func parsePathText(text string, of codec) node {
	value := parseWholeText(text, of)
	if _, isZeroAbsent := of.(zeroAbsentCodec); isZeroAbsent && isZero(value) {
		return text
	}
	return value
}

// place words a mistake by where its field travels, and by the name that it has there.
func (s *requestSource) place(m mistake) Issue {
	b := s.exchange.route.bindingOf(m.path[0])
	if b.in != inBody || s.form != nil {
		m.path[0] = b.name
	}
	issue := m.issue()
	issue.In = b.in
	return issue
}

// singleHeaders are not lists, so of several lines the first counts.
var singleHeaders = strings.Fields(`Age Authorization Content-Length Content-Type Etag Expires From
	If-Modified-Since If-Unmodified-Since Last-Modified Location Max-Forwards Proxy-Authorization
	Referer Retry-After Server User-Agent`)

func headerOf(req *http.Request, name string) (string, bool) {
	name = http.CanonicalHeaderKey(name)
	switch values := req.Header[name]; {
	case name == "Host":
		return req.Host, req.Host != ""
	case name == "Cookie":
		return strings.Join(values, "; "), len(values) > 0
	case len(values) > 1 && slices.Contains(singleHeaders, name):
		return values[0], true
	default:
		return strings.Join(values, ", "), len(values) > 0
	}
}

func fromLatin1(raw string) string {
	text := make([]byte, 0, len(raw))
	for _, b := range []byte(raw) {
		text = utf8.AppendRune(text, rune(b))
	}
	return string(text)
}

// cookieOf does not use net/http, which drops the cookies whose characters it dislikes.
func cookieOf(req *http.Request, name string) (string, bool) {
	header, _ := headerOf(req, "Cookie")
	for _, pair := range strings.Split(fromLatin1(header), ";") {
		key, value, ok := strings.Cut(pair, "=")
		if !ok || strings.Trim(key, " \t") != name {
			continue
		}
		value = strings.Trim(value, " \t")
		if decoded, ok := percentDecode(value, fromUTF8); ok {
			return decoded, true
		}
		return value, true
	}
	return "", false
}
