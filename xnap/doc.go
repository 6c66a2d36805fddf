// Package xnap has every message and IE of XnAP (3GPP TS 38.423), between two
// NG-RAN nodes, as typed structs with APER and JSON codecs.
//
// It works as package ngap does: start with [Decode], [Encode] and [Append].
package xnap

// Version is the version of the ASN.1 that the package is generated from.
const Version = "TS 38.423 Release 18"
