// Package inspect converts PDUs, transfers and containers between octets, JSON
// and a readable tree, for a protocol and a type that are chosen at run time.
// Where the choice is wrong, its errors say what would fit.
package inspect

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/codec"
	_ "github.com/handover/handover/xnap" // registers with codec, as ngap and s1ap do
)

var protocols = [...]ie.Protocol{ie.NGAP, ie.XnAP, ie.S1AP}

// Format is the PDU of one protocol, or one of its transfers or containers.
type Format struct {
	pkg      *codec.Package
	newValue func() codec.Settable // nil for a PDU
}

// PDU returns the format of a protocol's messages.
func PDU(protocol ie.Protocol) Format { return Format{pkg: codec.For(protocol)} }

// Named returns the format of a type, given by its ASN.1 or Go name in any
// letter case. An empty name stands for the PDU.
func Named(protocol ie.Protocol, name string) (Format, error) {
	f := PDU(protocol)
	if name == "" || plainName(name) == plainName(f.pkg.PDU) {
		return f, nil
	}
	if f.newValue = f.pkg.Named(plainName(name)); f.newValue == nil {
		return Format{}, fmt.Errorf("%s has no transfer or container %q; %s", protocol, name, suggestType(f.pkg, name))
	}
	return f, nil
}

// IsPDU reports whether f is a PDU rather than a transfer or container.
func (f Format) IsPDU() bool { return f.newValue == nil }

func plainName(name string) string {
	return strings.ToLower(strings.NewReplacer("-", "", "_", "", " ", "").Replace(name))
}

// Decode reads wire. What clause 10 would reject is no error here, but has warnings.
func (f Format) Decode(wire []byte) (Value, error) {
	v, err := f.decode(wire)
	if err != nil {
		return Value{}, f.explain(err, wire)
	}
	return Value{f, v, wire}, nil
}

// decode fails only where there is no whole value.
func (f Format) decode(wire []byte) (v codec.Value, err error) {
	if f.IsPDU() {
		v, err = f.pkg.Decode(wire)
	} else {
		settable := f.newValue()
		v, err = settable, settable.UnmarshalBinary(wire)
	}
	if syntax, ok := errors.AsType[*ie.SyntaxError](err); ok {
		return nil, syntax
	}
	return v, nil
}

// Encode returns the octets of a value in JSON, and what was irregular about it.
func (f Format) Encode(text []byte) (wire []byte, warnings []string, err error) {
	v, err := f.fromJSON(text)
	if err != nil {
		return nil, nil, withHint(err, f.hintForJSON(text))
	}
	for _, finding := range v.Findings() {
		warnings = append(warnings, finding.String())
	}
	wire, err = v.AppendBinary(nil)
	return wire, warnings, err
}

func (f Format) fromJSON(text []byte) (codec.Value, error) {
	if f.IsPDU() {
		return f.pkg.DecodeJSON(text)
	}
	v := f.newValue()
	return v, json.Unmarshal(text, v)
}

// contained returns the formats of a protocol's transfers and containers.
func contained(pkg *codec.Package) (formats []Format) {
	for i := range pkg.Types {
		if id := codec.TypeID(i); pkg.New(id) != nil {
			formats = append(formats, Format{pkg, func() codec.Settable { return pkg.New(id) }})
		}
	}
	return formats
}

// name returns the ASN.1 name of the type.
func (f Format) name() string {
	if f.IsPDU() {
		return f.pkg.PDU
	}
	return f.pkg.Types[f.pkg.TypeOf(f.newValue())].Name
}
