package support

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

var mayStartJSON = regexp.MustCompile(`^\s*(?:[[{"\d-]|true|false|null|$)`)

// problemAsText is for Go-Spring's clients, which ignore the status, and notice an error only by a
// body that is no JSON.
func problemAsText(p *Problem) *message {
	text := cmp.Or(p.Detail, p.title())
	news := slices.DeleteFunc(slices.Clone(p.Errors), func(issue Issue) bool {
		return issue.Pointer == "" && strings.Contains(text, issue.Detail)
	})
	if len(news) > 0 {
		text += " " + listIssues(news)
	}
	if mayStartJSON.MatchString(text) {
		text = "Error: " + text
	}
	return &message{status: p.Status, contentType: "text/plain; charset=utf-8", body: []byte(text + "\n")}
}
