package codec

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/aper"
)

// A generated package carries its types as text, which is read when JSON, text
// or a path first needs it. As Go values they would be a megabyte of pointers
// that every garbage collection of every user has to scan.

// absent stands for an empty name.
const absent = "-"

// FormatTable returns types as text: a line for each, and below it a line for each member.
func FormatTable(types []Type) string {
	var table strings.Builder
	line := func(fields ...any) { fmt.Fprintln(&table, fields...) }
	for id, t := range types {
		line(id, t.Name, uint8(t.Kind), t.Size.Min, t.Size.Max, Bit(t.Size.Extensible), Bit(t.Extensible), t.Element,
			cmp.Or(t.Container, absent), Bit(t.Extensions), cmp.Or(strings.Join(t.Names, ","), absent), Bit(t.Item != nil), len(t.Members))
		members := t.Members
		if t.Item != nil {
			members = []Member{*t.Item}
		}
		for _, m := range members {
			line("\t"+m.Field, cmp.Or(m.Name, absent), m.Type, Bit(m.Optional), m.ID, uint8(m.Criticality))
		}
	}
	return table.String()
}

// fields is the rest of a table.
type fields []string

func (f *fields) name() string {
	field := (*f)[0]
	if *f = (*f)[1:]; field == absent {
		return ""
	}
	return field
}

func (f *fields) number() uint {
	n, _ := strconv.Atoi(f.name()) // FormatTable wrote it
	return uint(n)
}

func (f *fields) flag() bool { return f.number() != 0 }

func (f *fields) member() Member {
	return Member{
		Field: f.name(), Name: f.name(), Type: TypeID(f.number()), Optional: f.flag(),
		ID: ie.ID(f.number()), Criticality: ie.Criticality(f.number()),
	}
}

// parseTable reads what FormatTable returns.
func parseTable(table string) (types []Type) {
	for f := fields(strings.Fields(table)); len(f) > 0; {
		f.number() // the TypeID, which is there for the reader
		t := Type{
			Name: f.name(), Kind: Kind(f.number()), Size: aper.Size{Min: f.number(), Max: f.number(), Extensible: f.flag()},
			Extensible: f.flag(), Element: TypeID(f.number()), Container: f.name(), Extensions: f.flag(), places: 1,
		}
		if names := f.name(); names != "" {
			t.Names = strings.Split(names, ",")
		}
		hasItem, members := f.flag(), f.number()
		if hasItem {
			t.Item = new(f.member())
		}
		for i := range members {
			t.Members = append(t.Members, f.member())
			t.places += types[t.Members[i].Type].places // a type comes after those in it
		}
		if t.Kind == List || t.Kind == Containing {
			t.places += types[t.Element].places
		}
		types = append(types, t)
	}
	return types
}
