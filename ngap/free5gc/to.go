package free5gc

import (
	"errors"
	"fmt"
	"reflect"

	"github.com/free5gc/aper"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/codec"
)

// to returns as much of v as free5GC holds.
func to[T outermost](v Value, parameters string) (*T, error) {
	wire, err := v.MarshalBinary()
	if err != nil {
		return nil, err
	}
	sent, err := reread(v, wire) // a copy, with its transfers as octets
	if err != nil {
		return nil, err
	}
	theirs, lost, err := send[T](sent, parameters)
	if err == nil {
		return theirs, lossOf(lost)
	}

	// Some IEs derail free5GC's decoder. Start from the mandatory ones and add those that do not.
	optional := takeOptional(sent)
	if theirs, lost, err = send[T](sent, parameters); err != nil {
		return nil, fmt.Errorf("free5GC cannot hold a mandatory part of this %s: %w", nameOf(v), err)
	}
	var leftOut []string
	for _, part := range optional {
		part.field.Set(part.value)
		if more, moreLost, err := send[T](sent, parameters); err == nil {
			theirs, lost = more, moreLost
		} else {
			part.field.SetZero()
			leftOut = append(leftOut, nameOf(v)+"."+part.name)
		}
	}
	return theirs, lossOf(append(leftOut, lost...))
}

// part is an optional field, with the value that was taken out of it.
type part struct {
	name         string
	field, value reflect.Value
}

func takeOptional(v Value) (parts []part) {
	p := codec.For(ie.NGAP)
	for i, m := range p.Types[p.TypeOf(v)].Members {
		if field := reflect.ValueOf(v).Elem().Field(i); m.Optional && !field.IsNil() {
			parts = append(parts, part{m.Field, field, reflect.ValueOf(field.Interface())})
			field.SetZero()
		}
	}
	return parts
}

// send sends v to free5GC and back. The way back shows what has arrived.
func send[T outermost](v Value, parameters string) (theirs *T, lost []string, err error) {
	wire, err := v.MarshalBinary()
	if err != nil {
		return nil, nil, err
	}
	back, err := pass[T](wire, parameters)
	if err != nil {
		return nil, nil, err
	}
	arrived, err := reread(v, back.wire)
	if err != nil {
		// Not wrapped, since a SyntaxError would blame the caller's value.
		return nil, nil, errors.New("it writes back what cannot be read: " + err.Error())
	}
	lost, err = compare(v, arrived)
	return back.value, lost, err
}

// pass has free5GC read wire and write it again.
func pass[T outermost](wire []byte, parameters string) (written[T], error) {
	theirs := new(T)
	if err := guard(func() error { return aper.UnmarshalWithParams(wire, theirs, parameters) }); err != nil {
		return written[T]{}, err
	}
	return write(theirs, parameters)
}

// reread decodes wire into a new value of the type of v, whatever its findings.
func reread(v Value, wire []byte) (Value, error) {
	again := reflect.New(reflect.TypeOf(v).Elem()).Interface().(Value)
	if err := again.UnmarshalBinary(wire); isSyntax(err) {
		return nil, err
	}
	return again, nil
}

func nameOf(v Value) string { return reflect.TypeOf(v).Elem().Name() }
