package support

import (
	"cmp"
	"io"
	"io/fs"
	"net/http"
	"reflect"
	"regexp"
	"strings"
)

const octetStream = "application/octet-stream"

// File is content with a media type and a name. It is an [io.ReadCloser], and can be read once.
type File struct {
	// Name may be empty. One that was received is untrusted, so never use it as a path.
	Name string
	// Type is the media type, which arrives without parameters. Left empty, it is the first that the
	// IDL lists.
	Type string
	// Size is -1 in a file that arrives without a length. A sender may leave it 0.
	Size int64
	// Content is streamed. A server closes it after sending it, if it is an [io.Closer].
	Content io.Reader
}

// Read reads the content.
func (f *File) Read(buffer []byte) (int, error) {
	if f.Content == nil {
		return 0, io.EOF
	}
	return f.Content.Read(buffer)
}

// Close closes the content, if that can be closed. It ends a download.
func (f *File) Close() error {
	if closer, ok := f.Content.(io.Closer); ok {
		return closer.Close()
	}
	return nil
}

// length returns how many bytes are to be sent, or -1 if that is unknown.
func (f *File) length() int64 {
	if f.Size > 0 {
		return f.Size
	}
	switch content := f.Content.(type) {
	case nil:
		return 0
	case interface{ Len() int }:
		return int64(content.Len())
	case seekableFile:
		info, statErr := content.Stat()
		offset, seekErr := content.Seek(0, io.SeekCurrent)
		// The files of /proc and their like have content, but no size.
		if statErr == nil && seekErr == nil && info.Mode().IsRegular() && info.Size() > offset {
			return info.Size() - offset
		}
	}
	return -1
}

type seekableFile interface {
	fs.File
	io.Seeker
}

func (f *File) contentType(allowed []string) string {
	return cmp.Or(f.Type, firstExact(allowed, octetStream))
}

var (
	printableShape = regexp.MustCompile(`^[ -~]*$`)
	unsafeInName   = regexp.MustCompile(`[^ -~]|["\\%]`)
)

// setDisposition names the file in a header. A name that is not plain ASCII is percent-encoded.
func (f *File) setDisposition(header http.Header) {
	if f.Name == "" {
		return
	}
	fallback := unsafeInName.ReplaceAllString(f.Name, "_")
	disposition := `attachment; filename="` + fallback + `"`
	if fallback != f.Name {
		disposition += "; filename*=UTF-8''" + percentEncode(strings.ToValidUTF8(f.Name, "\ufffd"))
	}
	header.Set("Content-Disposition", disposition)
}

type fileCodec struct{}

func fileType() codec { return fileCodec{} }

func (fileCodec) zero() node { return rawFile{} }

func (fileCodec) textForm() textForm { return textForm{kind: fileText, parse: keepText} }

func (fileCodec) read(v *visitor, in node, target reflect.Value) {
	raw, ok := in.(rawFile)
	if !ok {
		v.expected(in, "must be a file")
	}
	if raw.content == nil {
		raw.content = http.NoBody
	}
	target.Set(reflect.ValueOf(File{raw.name, cmp.Or(raw.mediaType, octetStream), raw.size, raw.content}))
}

// write leaves the file's index in the JSON, for whoever diverts the field.
func (fileCodec) write(v *visitor, value reflect.Value) {
	file := value.Addr().Interface().(*File)
	switch {
	case v.divert == nil && !v.runsRules:
		v.mismatch("is a file, which JSON cannot hold")
	case !printableShape.MatchString(file.Type):
		v.mismatch("has a media type that a header cannot hold")
	}
	intType.write(v, reflect.ValueOf(len(v.files)))
	v.files = append(v.files, file)
}
