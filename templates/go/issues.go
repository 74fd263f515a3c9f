package support

import "strings"

// maxIssues is the most that one pass over a value reports.
const maxIssues = 100

// maxPathBytes ends the report sooner, since each issue under a huge key repeats that key.
const maxPathBytes = 1 << 20

// Issue is one thing that is wrong with a value.
type Issue struct {
	// In is the part of a request that holds it: body, path, query, header or cookie.
	In string `json:"in,omitempty"`
	// Pointer is a JSON Pointer, such as /contacts/0/email. It is empty for the whole value.
	Pointer string `json:"pointer"`
	// Detail completes a sentence about the value: "must not be empty".
	Detail string `json:"detail"`
	// Code is required, type, rule, syntax or limit. It is set only where bad input is turned into
	// a declared error.
	Code string `json:"code,omitempty"`
}

const (
	codeRequired = "required"
	codeType     = "type"
	codeRule     = "rule"
	codeSyntax   = "syntax"
	codeLimit    = "limit"
)

// ValidationError lists where a value breaks the rules of the IDL.
type ValidationError struct {
	Issues []Issue
}

func (e *ValidationError) Error() string { return listIssues(e.Issues) }

// DecodeError lists where the JSON that was read does not fit its type.
type DecodeError struct {
	Issues []Issue
}

func (e *DecodeError) Error() string { return "cannot decode: " + listIssues(e.Issues) }

// EncodeError lists what a value holds that the wire cannot carry.
type EncodeError struct {
	Issues []Issue
}

func (e *EncodeError) Error() string { return "cannot encode: " + listIssues(e.Issues) }

func listIssues(issues []Issue) string {
	sentences := make([]string, len(issues))
	for i, issue := range issues {
		subject := issue.Pointer
		if subject == "" {
			subject = "the value"
		}
		sentences[i] = subject + " " + issue.Detail
	}
	return strings.Join(sentences, "; ")
}

// A mistake is an issue whose place is still a list of keys.
type mistake struct {
	path   []string
	detail string
	code   string
}

var pointerEscaper = strings.NewReplacer("~", "~0", "/", "~1")

func (m mistake) issue() Issue {
	var pointer strings.Builder
	for _, key := range m.path {
		pointer.WriteString("/" + pointerEscaper.Replace(key))
	}
	return Issue{Pointer: pointer.String(), Detail: m.detail}
}

func toIssues(mistakes []mistake) []Issue {
	issues := make([]Issue, len(mistakes))
	for i, m := range mistakes {
		issues[i] = m.issue()
	}
	return issues
}
