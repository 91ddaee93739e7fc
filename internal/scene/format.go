package scene

import (
	"bytes"
	"encoding/json"
	"regexp"
)

// numbers matches a list of numbers that has been spread over lines. A string cannot
// hold a raw line break, so no name can match.
var numbers = regexp.MustCompile(`\[\n[\s\d.,eE+\-nul]*\]`)

// Format returns the scene as a file, with each position on one line.
func (s *Scene) Format() []byte {
	data, err := json.MarshalIndent(s, "", "  ")
	if err != nil {
		panic(err) // a valid scene has only finite numbers
	}
	return append(numbers.ReplaceAllFunc(data, func(list []byte) []byte {
		return bytes.ReplaceAll(bytes.Join(bytes.Fields(list), nil), []byte(","), []byte(", "))
	}), '\n')
}
