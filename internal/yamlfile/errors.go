package yamlfile

import (
	"errors"
	"fmt"
	"strings"

	"go.yaml.in/yaml/v3"
)

// fieldError is a fault in a value that lies somewhere below a struct.
type fieldError struct {
	path   []step
	reason string
}

// step leads to the value of key or, if index is not negative, to an item of it.
type step struct {
	key   string
	index int
}

func (e *fieldError) Error() string {
	parts := make([]string, len(e.path))
	for i, s := range e.path {
		if parts[i] = s.key; s.index >= 0 {
			parts[i] += fmt.Sprintf("[%d]", s.index)
		}
	}
	return strings.Join(parts, ".") + ": " + e.reason
}

// Errorf returns an error about the value of key, for a Validate method.
func Errorf(key, format string, args ...any) error {
	return &fieldError{path: []step{{key, -1}}, reason: fmt.Sprintf(format, args...)}
}

// Within places err in an item of the list under key or, with an index of -1, in its value.
func Within(key string, index int, err error) error {
	if inner, ok := errors.AsType[*fieldError](err); ok {
		return &fieldError{path: append([]step{{key, index}}, inner.path...), reason: inner.reason}
	}
	return &fieldError{path: []step{{key, index}}, reason: err.Error()}
}

// lineError is a fault with its place in the file.
type lineError struct {
	line int
	err  error
}

func (e *lineError) Error() string { return fmt.Sprintf("%d: %s", e.line, e.err) }

func faultAt(n *yaml.Node, format string, args ...any) error {
	return &lineError{n.Line, fmt.Errorf(format, args...)}
}

// place gives a Validate error the line of the deepest node that its path reaches.
func place(n *yaml.Node, err error) error {
	if field, ok := errors.AsType[*fieldError](err); ok {
		for _, s := range field.path {
			value := valueOf(n, s.key)
			if value == nil {
				break
			}
			if n = value; s.index >= 0 && n.Kind == yaml.SequenceNode && s.index < len(n.Content) {
				n = n.Content[s.index]
			}
		}
	}
	return &lineError{n.Line, err}
}

func valueOf(mapping *yaml.Node, key string) *yaml.Node {
	for i := 0; mapping.Kind == yaml.MappingNode && i+1 < len(mapping.Content); i += 2 {
		if fold(mapping.Content[i].Value) == key {
			return mapping.Content[i+1]
		}
	}
	return nil
}
