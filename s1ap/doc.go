// Package s1ap has every message and IE of S1AP (3GPP TS 36.413), between an
// eNB and an MME, as typed structs with APER and JSON codecs.
//
// It works as package ngap does: start with [Decode], [Encode] and [Append].
// A list of single IEs, such as the E-RABs to set up, is a slice of its items.
package s1ap

// Version is the version of the ASN.1 that the package is generated from.
const Version = "TS 36.413 V19.1.0"
