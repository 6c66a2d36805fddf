package script

import (
	"encoding"
	"fmt"
	"reflect"
	"regexp"
	"strconv"
	"strings"
)

// String returns the script as a file that Parse reads, with a line for each item of a list.
func (s *Script) String() string {
	var out strings.Builder
	eachKey(reflect.ValueOf(*s), func(key string, v reflect.Value) {
		if v.Kind() != reflect.Slice {
			fmt.Fprintf(&out, "%s: %s\n", key, flow(v))
			return
		}
		fmt.Fprintf(&out, "%s:\n", key)
		for _, item := range v.Seq2() {
			fmt.Fprintf(&out, "  - %s\n", flow(item))
		}
	})
	return out.String()
}

// eachKey visits the fields of a struct that have a key and a value.
func eachKey(v reflect.Value, visit func(key string, v reflect.Value)) {
	for field, value := range v.Fields() {
		switch key, option, _ := strings.Cut(field.Tag.Get("yaml"), ","); {
		case option == "inline":
			eachKey(value, visit)
		case key != "" && key != "-" && (!value.IsZero() || option == "required"):
			visit(key, value)
		}
	}
}

// flow returns a value on one line.
func flow(v reflect.Value) string {
	v = reflect.Indirect(v)
	if marshaler, ok := reflect.TypeAssert[encoding.TextMarshaler](v); ok {
		text, _ := marshaler.MarshalText() // what has been read can be written
		return quoted(string(text))
	}
	var parts []string
	switch v.Kind() {
	case reflect.Struct:
		eachKey(v, func(key string, v reflect.Value) { parts = append(parts, key+": "+flow(v)) })
		return "{" + strings.Join(parts, ", ") + "}"
	case reflect.Slice:
		for _, item := range v.Seq2() {
			parts = append(parts, flow(item))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	case reflect.String:
		return quoted(v.String())
	}
	return strings.Replace(fmt.Sprint(v), "µ", "u", 1)
}

var plain = regexp.MustCompile(`^\w[\w ./-]*$`)

func quoted(text string) string {
	if plain.MatchString(text) && !strings.EqualFold(text, "null") {
		return text
	}
	return strconv.Quote(text)
}
