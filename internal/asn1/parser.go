package asn1

import (
	"math/big"
	"slices"
	"strings"
)

type parser struct {
	cursor
	module Module
}

// Parse reads the one module in source. File is its name in errors.
func Parse(file, source string) (*Module, error) {
	tokens, err := lex(file, source)
	if err != nil {
		return nil, err
	}
	p := parser{cursor: cursor{tokens: tokens}}
	p.header()
	for p.err == nil && !p.accept("END") {
		p.assignment()
	}
	if !p.done() {
		p.unsupported("the end of the file")
	}
	return &p.module, p.err
}

func (p *parser) header() {
	p.module.Name = p.name().text
	if p.peek().text == "{" {
		p.skipGroup("{", "}")
	}
	p.expect("DEFINITIONS", "AUTOMATIC", "TAGS", "::=", "BEGIN")
	// A protocol's modules share one name space, so imports say nothing new.
	if p.accept("IMPORTS") {
		for !p.done() && p.next().text != ";" {
			continue
		}
	}
}

func (p *parser) assignment() {
	name := p.name()
	switch {
	case name.isLower():
		p.valueOrObject(name)
	case p.peek().isUpper():
		p.next()
		p.expect("::=")
		p.module.Sets = append(p.module.Sets, p.objectSet(name))
	default:
		assignment := &TypeAssignment{Name: name.text, Parameters: p.parameters()}
		p.expect("::=")
		if p.accept("CLASS") {
			p.skipGroup("{", "}")
			p.expect("WITH", "SYNTAX")
			p.skipGroup("{", "}")
			return
		}
		assignment.Type = p.typ()
		p.module.Types = append(p.module.Types, assignment)
	}
}

func (p *parser) valueOrObject(name token) {
	governor := p.name().text
	p.expect("::=")
	if p.peek().text == "{" {
		object := p.object()
		object.Name = name.text
		p.module.Objects = append(p.module.Objects, object)
		return
	}
	p.module.Values = append(p.module.Values, &ValueAssignment{Pos: name.Pos, Name: name.text, Governor: governor, Value: p.value()})
}

func (p *parser) parameters() (names []string) {
	if p.peek().text == "{" {
		p.list(func() {
			p.name()
			p.expect(":")
			names = append(names, p.name().text)
		})
	}
	return names
}

// list reads { item, item }.
func (p *parser) list(item func()) {
	p.expect("{")
	if p.accept("}") {
		return
	}
	for item(); p.accept(","); {
		item()
	}
	p.expect("}")
}

func (p *parser) value() Value {
	if p.peek().isNumber() {
		n, _ := new(big.Int).SetString(p.next().text, 10)
		return Value{Number: n}
	}
	return Value{Name: p.name().text}
}

var keywords = []string{
	"ID", "CRITICALITY", "TYPE", "EXTENSION", "PRESENCE",
	"INITIATING MESSAGE", "SUCCESSFUL OUTCOME", "UNSUCCESSFUL OUTCOME", "PROCEDURE CODE",
}

func (p *parser) object() *Object {
	object := &Object{Pos: p.peek().Pos, Settings: map[string]*Type{}}
	p.expect("{")
	for p.err == nil && !p.accept("}") {
		i := slices.IndexFunc(keywords, func(k string) bool { return strings.Fields(k)[0] == p.peek().text })
		if i < 0 {
			p.unsupported("a keyword of an IE or procedure")
			break
		}
		p.expect(strings.Fields(keywords[i])...)
		object.Settings[keywords[i]] = p.typ()
	}
	return object
}

func (p *parser) objectSet(name token) *ObjectSet {
	set := &ObjectSet{Pos: name.Pos, Name: name.text}
	p.expect("{")
	for p.err == nil && !p.accept("}") {
		switch {
		case p.accept("..."), p.accept(","), p.accept("|"):
		case p.peek().text == "{":
			set.Objects = append(set.Objects, p.object())
		default:
			reference := p.name()
			set.Objects = append(set.Objects, &Object{Pos: reference.Pos, Name: reference.text})
		}
	}
	return set
}
