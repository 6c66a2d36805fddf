// Package ie holds the values that NGAP, XnAP and S1AP share: identities,
// addresses, keys, algorithms and bit strings, and what a decoder reports
// about a message (its header, unknown IEs, findings and errors).
//
// The identities are small and comparable, so they serve as map keys, and they
// parse from and print as the text that engineers write.
package ie
