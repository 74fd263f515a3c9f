package support

import (
	"encoding/json"
	"fmt"
	"net/http"
)

// Problem is the body of an error response, after RFC 9457.
type Problem struct {
	// Type is a URI that names the kind of problem, or empty.
	Type string
	// Title is by default the phrase of the status, such as Not Found.
	Title string
	// Status is from 400 to 599.
	Status int
	// Detail explains this occurrence.
	Detail string
	// Errors lists the mistakes in a bad request.
	Errors []Issue
	// Extensions holds any other members.
	Extensions map[string]any
}

func (p *Problem) Error() string {
	text := fmt.Sprintf("%d %s", p.Status, p.title())
	switch {
	case len(p.Errors) > 0:
		return text + ": " + listIssues(p.Errors)
	case p.Detail != "":
		return text + ": " + p.Detail
	}
	return text
}

// MarshalJSON writes the extensions beside the standard members, which they cannot replace.
func (p Problem) MarshalJSON() ([]byte, error) {
	members := map[string]any{}
	for name, value := range p.Extensions {
		members[name] = value
	}
	members["title"], members["status"] = p.title(), p.Status
	if p.Type != "" {
		members["type"] = p.Type
	}
	if p.Detail != "" {
		members["detail"] = p.Detail
	}
	if len(p.Errors) > 0 {
		members["errors"] = p.Errors
	}
	return json.Marshal(members)
}

// UnmarshalJSON takes a standard member of the wrong type for an extension.
func (p *Problem) UnmarshalJSON(text []byte) error {
	var members map[string]json.RawMessage
	if err := json.Unmarshal(text, &members); err != nil {
		return err
	}
	takeMember(members, "type", &p.Type)
	takeMember(members, "title", &p.Title)
	takeMember(members, "status", &p.Status)
	takeMember(members, "detail", &p.Detail)
	takeMember(members, "errors", &p.Errors)
	for name := range members {
		if p.Extensions == nil {
			p.Extensions = map[string]any{}
		}
		var value any
		takeMember(members, name, &value)
		p.Extensions[name] = value
	}
	return nil
}

func takeMember[T any](members map[string]json.RawMessage, name string, target *T) {
	var value T
	if json.Unmarshal(members[name], &value) == nil {
		*target = value
		delete(members, name)
	}
}

// currentTitles are those that RFC 9110 has changed since net/http took them.
var currentTitles = map[int]string{
	http.StatusRequestEntityTooLarge:        "Content Too Large",
	http.StatusRequestURITooLong:            "URI Too Long",
	http.StatusRequestedRangeNotSatisfiable: "Range Not Satisfiable",
	http.StatusUnprocessableEntity:          "Unprocessable Content",
}

func (p *Problem) title() string {
	for _, title := range []string{p.Title, currentTitles[p.Status], http.StatusText(p.Status)} {
		if title != "" {
			return title
		}
	}
	if p.Status < http.StatusInternalServerError {
		return "Client Error"
	}
	return "Server Error"
}
