package support

import (
	"cmp"
	"net/http"
	"slices"
	"strings"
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
	// A body fills one of these three.
	whole node
	json  jsonObject
	form  formFields
	// bodySize is the bytes that count toward the budget, after inflating.
	bodySize int
}

// A loader reads the body into s. Broken JSON is no rejection yet, since the other parts may have
// mistakes to report beside it.
type loader func(s *requestSource) (broken unreadable, refusal *Problem)

// decode reads and validates the request into target. If it returns false, it has answered.
func (x *exchange) decode(target object) bool { return x.decodeWith(loadBody, target) }

func (x *exchange) decodeWith(load loader, target object) bool {
	s := &requestSource{exchange: x, whole: missing{}}
	var broken unreadable
	refusal := s.loadQuery()
	if refusal == nil {
		broken, refusal = load(s)
	}
	if refusal != nil {
		x.isBodyPending.Store(refusal.Status != http.StatusBadRequest)
		x.fail(x.rejection(refusal))
		return false
	}

	v := visitor{runsRules: true, budget: &budget{baseBudget + budgetPerByte*int64(s.bodySize)}}
	v.refusesNull = x.route.hasStrictNulls
	v.readObject(s, target)
	var issues []Issue
	if broken != "" {
		issues = append(issues, Issue{In: inBody, Detail: string(broken), Code: brokenCode(broken)})
	}
	for _, m := range v.mistakes {
		if issue := s.place(m); len(issues) < maxIssues && (broken == "" || issue.In != inBody) {
			issues = append(issues, issue)
		}
	}
	if v.budget.isSpent() {
		issues = []Issue{{In: inBody, Detail: overBudget, Code: codeLimit}}
	}
	if len(issues) > 0 {
		x.fail(x.rejection(invalid(issues...)))
	}
	x.input = target
	return len(issues) == 0
}

const notAnObject unreadable = "must be an object"

func brokenCode(broken unreadable) string {
	if broken == notAnObject {
		return codeType
	}
	return broken.code(codeSyntax)
}

func (s *requestSource) loadQuery() (refusal *Problem) {
	x := s.exchange
	if slices.ContainsFunc(x.route.bindings, func(b binding) bool { return b.in == inQuery }) {
		s.query, refusal = parseURLEncoded(x.request.URL.RawQuery, fromUTF8)
	}
	return refusal
}

// loadBody reads JSON or a form.
func loadBody(s *requestSource) (broken unreadable, refusal *Problem) {
	x := s.exchange
	if x.route.body == noBody {
		return "", nil
	}
	content, format, refusal := x.readBody()
	if len(content) == 0 {
		return "", refusal
	}
	s.bodySize = len(content)
	body, refusal := parseBody(content, format, x.request.Header.Get("Content-Type"))
	if x.route.bodyField() != nil {
		return s.takeWhole(body), refusal
	}
	switch body := body.(type) {
	case formFields:
		s.bodySize = min(s.bodySize, maxCountedForm)
		s.form, refusal = body, cmp.Or(refusal, body.checkJSONTexts())
	case rawObject:
		s.json, _ = membersOf(body)
	case unreadable:
		broken = body
	default:
		broken = notAnObject
	}
	return broken, refusal
}

// takeWhole is for a body that is the JSON of one field.
func (s *requestSource) takeWhole(body node) (broken unreadable) {
	switch body := body.(type) {
	case formFields:
		return "must be JSON, not a form"
	case unreadable:
		return body
	}
	s.whole = body
	return ""
}

// member never looks in the body for a field that is bound elsewhere.
func (s *requestSource) member(key string, of codec) node {
	x := s.exchange
	switch b := x.route.bindingOf(key); {
	case b.isWhole:
		return s.whole
	case b.in == inQuery:
		return s.query.value(b, of.textForm(), x.route.endpoint)
	case b.in == inPath && !b.isList:
		return parsePathText(x.route.parameter(b.name, x.segments), of)
	case b.in != inBody:
		return parseTexts(b, s.textsOf(b), of)
	case s.form != nil:
		return s.form.value(b, of.textForm(), x.route.endpoint)
	}
	return s.json.member(key, of)
}

func (s *requestSource) jsonMembers() jsonObject { return s.json }

// textsOf returns what the path, the headers or the cookies hold for a field. Only a list has several.
func (s *requestSource) textsOf(b binding) (texts []string) {
	x := s.exchange
	switch {
	case b.in == inPath:
		return []string{x.route.parameter(b.name, x.segments)}
	case b.in == inCookie:
		texts = cookiesOf(x.request.Header, b.name)
		return texts[:min(len(texts), 1)]
	case b.isList:
		for _, line := range x.request.Header.Values(b.name) {
			texts = append(texts, fromLatin1(line))
		}
	default:
		if text, isThere := headerOf(x.request, b.name); isThere {
			texts = []string{fromLatin1(text)}
		}
	}
	return texts
}

func parseTexts(b binding, texts []string, of codec) node {
	switch {
	case len(texts) == 0:
		return missing{}
	case b.isList:
		return parseItems(b, texts, of)
	}
	return parseWholeText(texts[0], of)
}

// parseWholeText leaves null for the codec to reject. Only in a query or a form does it mean absent.
func parseWholeText(text string, of codec) node {
	if value := of.textForm().parse(text); value != nil {
		return value
	}
	return text
}

// parsePathText also leaves an enum's 0 to be rejected, since a path parameter is never absent.
func parsePathText(text string, of codec) node {
	value := parseWholeText(text, of)
	if _, isZeroAbsent := of.(zeroAbsentCodec); isZeroAbsent && isZero(value) {
		return text
	}
	return value
}

// place words a mistake by where its field travels, and by the name that it has there.
func (s *requestSource) place(m mistake) Issue {
	if len(m.path) == 0 {
		return Issue{In: inBody, Detail: m.detail, Code: m.code}
	}
	b := s.exchange.route.bindingOf(m.path[0])
	if b.isWhole {
		m.path = m.path[1:]
	} else if b.in != inBody || s.form != nil {
		m.path[0] = b.name
	}
	issue := m.issue()
	issue.In, issue.Code = b.in, m.code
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
