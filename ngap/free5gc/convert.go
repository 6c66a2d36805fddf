package free5gc

import (
	"encoding"
	"errors"
	"fmt"
	"reflect"

	"github.com/free5gc/aper"
	"github.com/free5gc/ngap/ngapType"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
)

// Value is a pointer to a message, transfer or container of package ngap.
type Value interface {
	encoding.BinaryAppender
	encoding.BinaryMarshaler
	encoding.BinaryUnmarshaler
	Findings() ie.Findings
}

// ToPDU returns m as free5GC holds it. Its transfers and containers stay
// octets there, so they lose nothing.
func ToPDU(m ngap.Message) (*ngapType.NGAPPDU, error) {
	if m == nil {
		return nil, errors.New("no message")
	}
	pdu, err := to[ngapType.NGAPPDU](m, pduParameters)
	if pdu == nil && !isSyntax(err) && !hasMessage(m.Header()) {
		err = fmt.Errorf("free5GC has no %s", m.MessageName())
	}
	return pdu, err
}

// hasMessage asks free5GC to read and write the message, without IEs.
func hasMessage(h ie.Header) bool {
	empty, err := ngap.Encode(&ngap.UnknownMessage{Kind: h.Kind, Procedure: h.Procedure, Value: make([]byte, 3)})
	if err == nil {
		_, err = pass[ngapType.NGAPPDU](empty, pduParameters)
	}
	return err == nil
}

// FromPDU returns the message in pdu. As from [ngap.Decode], a message that
// clause 10 forbids acting on comes with a [*ie.RejectError].
func FromPDU(pdu *ngapType.NGAPPDU) (ngap.Message, error) {
	v, err := from(pdu, pduParameters, func(wire []byte) (Value, error) { return ngap.Decode(wire) })
	m, _ := v.(ngap.Message)
	return m, err
}

// ToTransfer returns a transfer or container as T, free5GC's type of the same name.
func ToTransfer[T Transfer](v Value) (*T, error) {
	if err := checkPair[T](v); err != nil {
		return nil, err
	}
	return to[T](v, transferParameters)
}

// FromTransfer sets dst to src, a transfer or container of the same name.
func FromTransfer[T Transfer](dst Value, src *T) error {
	if err := checkPair[T](dst); err != nil {
		return err
	}
	_, err := from(src, transferParameters, func(wire []byte) (Value, error) { return dst, dst.UnmarshalBinary(wire) })
	return err
}

// What free5gc/aper must be told about an outermost type.
const (
	pduParameters      = "valueExt,valueLB:0,valueUB:2"
	transferParameters = "valueExt"
)

type outermost interface{ ngapType.NGAPPDU | Transfer }

func checkPair[T Transfer](v Value) error {
	theirs := reflect.TypeFor[T]()
	if ours := reflect.ValueOf(v); !ours.IsValid() || ours.IsZero() || reflect.Indirect(ours).Type().Name() != theirs.Name() {
		return fmt.Errorf("%s needs a *ngap.%s that is not nil, and got a %T", theirs, theirs.Name(), v)
	}
	return nil
}

// from has free5GC write theirs, and decode read that.
func from[T outermost](theirs *T, parameters string, decode func([]byte) (Value, error)) (Value, error) {
	if theirs == nil {
		return nil, fmt.Errorf("the %T is nil", theirs)
	}
	written, err := write(theirs, parameters)
	if err != nil {
		return nil, err
	}
	v, err := decode(written.wire)
	if isSyntax(err) {
		return nil, fmt.Errorf("what free5GC wrote cannot be read: %w", err)
	}
	lost := written.skipped
	for _, f := range v.Findings() {
		if f.Problem == ie.Unreadable {
			lost = append(lost, f.Path)
		}
	}
	return v, errors.Join(err, lossOf(lost))
}

// written is a value of free5GC without the IEs that its decoder skipped, and its encoding.
type written[T outermost] struct {
	value   *T
	skipped []string
	wire    []byte
}

func write[T outermost](theirs *T, parameters string) (w written[T], err error) {
	var p pruner
	name := reflect.TypeFor[T]().Name()
	w.value = p.copy(name, reflect.ValueOf(theirs)).Interface().(*T)
	w.skipped = p.skipped
	err = guard(func() (err error) {
		w.wire, err = aper.MarshalWithParams(*w.value, parameters)
		return err
	})
	if err == nil && len(w.wire) < p.octets { // as happens to a string of 64 K
		err = errors.New("its encoder leaves octets out")
	}
	if err != nil {
		return w, fmt.Errorf("free5GC cannot write this %s: %w", name, err)
	}
	return w, nil
}

// guard turns a panic of free5gc/aper into an error.
func guard(call func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("free5gc/aper panics: %v", cause)
		}
	}()
	return call()
}

func isSyntax(err error) bool { return errors.As(err, new(*ie.SyntaxError)) }
