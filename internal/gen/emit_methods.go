package gen

import (
	_ "embed" // for the templates
	"slices"
	"strings"
	"text/template"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/codec"
)

//go:embed methods.tmpl
var methodsText string

//go:embed api.tmpl
var apiText string

var (
	methodsTemplate = template.Must(template.New("methods").Parse(methodsText))
	apiTemplate     = template.Must(template.New("api").Parse(apiText))
)

// view is what the templates see of a protocol.
type view struct {
	Protocol                      string
	Types                         []typeView
	Messages, Binaries, Transfers []typeView
	Causes                        []causeView
}

type typeView struct {
	Name, ASNName                      string
	ID                                 codec.TypeID
	Header                             *ie.Header
	Kind, Criticality                  string
	Binary, Enumerated, JSON, HoldsKey bool
}

type causeView struct{ Group, Field, Type string }

func (p *protocol) view() view {
	v := view{Protocol: p.constantName()}
	holdsKey, contained := map[*goType]bool{}, map[*goType]bool{}
	for _, t := range p.types {
		holdsKey[t] = t.shared == "ie.Key" || slices.ContainsFunc(t.children(), func(c *goType) bool { return holdsKey[c] })
		contained[t.element] = contained[t.element] || t.kind == codec.Containing
	}
	for _, t := range p.types {
		if !t.defined() {
			continue
		}
		tv := typeView{
			Name: t.name, ASNName: t.asnName, ID: t.id, Header: t.header, Binary: t.binary, HoldsKey: holdsKey[t],
			Enumerated: t.kind == codec.Enumerated, JSON: t.kind != codec.Integer && t.header == nil,
		}
		if t.header != nil {
			tv.Kind = strings.TrimSuffix(strings.TrimSuffix(goName(t.header.Kind.String()), "Message"), "Outcome")
			tv.Criticality = criticalityName(t.header.Criticality)
			v.Messages = append(v.Messages, tv)
		}
		if t.binary {
			v.Binaries = append(v.Binaries, tv)
		}
		if contained[t] {
			v.Transfers = append(v.Transfers, tv)
		}
		v.Types = append(v.Types, tv)
		for _, m := range t.members {
			if t.asnName == "Cause" && m.typ.kind == codec.Enumerated {
				v.Causes = append(v.Causes, causeView{m.asnName, m.name, m.typ.name})
			}
		}
	}
	return v
}

func (p *protocol) execute(t *template.Template) (*file, error) {
	f := new(file)
	return f, t.Execute(f, p.view())
}
