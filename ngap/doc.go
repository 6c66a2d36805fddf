// Package ngap has every message and IE of NGAP (3GPP TS 38.413), between an
// NG-RAN node and an AMF, as typed structs with APER and JSON codecs.
//
// A message is a flat struct with a field for each IE. A mandatory field is a
// value, an optional one a pointer or a slice that is nil when absent, and a
// CHOICE a struct with exactly one field set. What a later release added is
// kept in the Extra fields and written back.
//
// Start with [Decode], [Encode] and [Append]. Transfers are held in a
// [Containing]; they and the transparent containers have MarshalBinary and
// UnmarshalBinary. The NewX functions and Value methods convert between the
// structs that carry an identity and the comparable values of package ie.
package ngap

// Version is the version of the ASN.1 that the package is generated from.
const Version = "TS 38.413 V19.2.0"
