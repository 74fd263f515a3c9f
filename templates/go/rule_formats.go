package support

import "regexp"

const (
	maxEmailLength = 254

	emailAtom  = "[\\w!#$%&'*+/=?^`{|}~-]+"
	emailLabel = `[A-Za-z\d]+(?:-+[A-Za-z\d]+)*`
	whiteSpace = `\t-\r\p{Z}\x{FEFF}`
)

var (
	emailShape = regexp.MustCompile(
		`^` + emailAtom + `(?:\.` + emailAtom + `)*@` + emailLabel + `(?:\.` + emailLabel + `)+$`)
	urlShape = regexp.MustCompile(
		`^[A-Za-z][A-Za-z\d+.-]*://[^` + whiteSpace + `/?#\\]+(?:[/?#][^` + whiteSpace + `]*)?$`)
	uuidShape = regexp.MustCompile(`^[[:xdigit:]]{8}(?:-[[:xdigit:]]{4}){3}-[[:xdigit:]]{12}$`)
)

func isEmail(text string) bool { return len(text) <= maxEmailLength && emailShape.MatchString(text) }

// isURL reports whether text is an absolute URL with a scheme and a host.
func isURL(text string) bool { return urlShape.MatchString(text) }

func isUUID(text string) bool { return uuidShape.MatchString(text) }
