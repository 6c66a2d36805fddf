// Package yamlfile reads node and scenario files into structs, strictly. Keys
// work in any letter case, scalars are read as they are written (so that the PLMN
// 00101 keeps its zeros), and every error gives the file, the line and what is allowed.
//
// A field's tag is `yaml:"key"`, `yaml:"key,required"` or `yaml:",inline"`.
// A struct may have a method Validate() error, whose errors from [Errorf] and [Within] get their line.
package yamlfile

import (
	"encoding"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"
)

// mostValues bounds what aliases can make of a small file.
const mostValues = 1 << 18

// Read fills in *into from a YAML or JSON file, in UTF-8 or UTF-16.
func Read[T any](filename string, content []byte, into *T) error {
	root, err := parse(content)
	if err == nil && (root == nil || isNull(root)) {
		return fmt.Errorf("%s: the file is empty", filename)
	}
	if err == nil {
		err = (&reader{budget: mostValues}).read(root, "the file", reflect.ValueOf(into).Elem())
	}
	if err != nil {
		return fmt.Errorf("%s:%w", filename, err)
	}
	return nil
}

type reader struct{ budget int }

func isNull(n *yaml.Node) bool { return n.Kind == yaml.ScalarNode && n.ShortTag() == "!!null" }

func fold(key string) string {
	return strings.ReplaceAll(strings.ToLower(strings.TrimSpace(key)), "_", "-")
}

func (r *reader) read(n *yaml.Node, key string, v reflect.Value) error {
	if r.budget--; r.budget < 0 {
		return faultAt(n, "more than %d values", mostValues)
	}
	text, isText := reflect.TypeAssert[encoding.TextUnmarshaler](v.Addr())
	switch {
	case n.Kind == yaml.AliasNode:
		return r.read(n.Alias, key, v)
	case isNull(n):
		return nil
	case v.Kind() == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		return r.read(n, key, v.Elem())
	case v.Kind() == reflect.Struct && !isText:
		return r.readStruct(n, key, v)
	case v.Kind() == reflect.Slice && !isText:
		return r.readList(n, key, v)
	case n.Kind != yaml.ScalarNode:
		return faultAt(n, "%s: want a single value", key)
	}
	if strings.ContainsRune(n.Value, utf8.RuneError) {
		return faultAt(n, "%s: the value is not in UTF-8", key)
	}
	var err error
	if value := strings.TrimSpace(n.Value); isText {
		err = text.UnmarshalText([]byte(value))
	} else {
		err = setScalar(v, value)
	}
	if err != nil {
		return faultAt(n, "%s: %w", key, err)
	}
	return nil
}

func (r *reader) readList(n *yaml.Node, key string, v reflect.Value) error {
	items := n.Content
	if n.Kind != yaml.SequenceNode {
		items = []*yaml.Node{n} // one item needs no brackets
	}
	v.Set(reflect.MakeSlice(v.Type(), len(items), len(items)))
	for i, item := range items {
		if isNull(item) {
			return faultAt(item, "%s: an empty item", key)
		}
		if err := r.read(item, key, v.Index(i)); err != nil {
			return err
		}
	}
	return nil
}

// fieldsOf adds a struct's fields to fields, and returns their keys in order.
func fieldsOf(v reflect.Value, fields map[string]reflect.Value) (keys, required []string) {
	for field, value := range v.Fields() {
		switch name, option, _ := strings.Cut(field.Tag.Get("yaml"), ","); {
		case option == "inline":
			more, moreRequired := fieldsOf(value, fields)
			keys, required = append(keys, more...), append(required, moreRequired...)
		case name != "" && name != "-":
			keys, fields[name] = append(keys, name), value
			if option == "required" {
				required = append(required, name)
			}
		}
	}
	return keys, required
}

func (r *reader) readStruct(n *yaml.Node, key string, v reflect.Value) error {
	var seen []string
	fields := map[string]reflect.Value{}
	keys, required := fieldsOf(v, fields)
	if n.Kind != yaml.MappingNode {
		return faultAt(n, "%s: want keys with values, from: %s", key, strings.Join(keys, ", "))
	}
	for pair := range slices.Chunk(n.Content, 2) {
		name := fold(pair[0].Value)
		field, known := fields[name]
		if !known {
			return faultAt(pair[0], "unknown key %q: want one of %s", pair[0].Value, strings.Join(keys, ", "))
		}
		if slices.Contains(seen, name) {
			return faultAt(pair[0], "%s is given twice", name)
		}
		seen = append(seen, name)
		if err := r.read(pair[1], name, field); err != nil {
			return err
		}
	}
	for _, name := range required {
		if value := valueOf(n, name); value == nil || isNull(value) {
			return faultAt(n, "%s: %s is missing", key, name)
		}
	}
	if checked, ok := reflect.TypeAssert[interface{ Validate() error }](v.Addr()); ok {
		if err := checked.Validate(); err != nil {
			return place(n, err)
		}
	}
	return nil
}
