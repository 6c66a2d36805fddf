// Package xn holds the machines of Xn handover, immediate and conditional, and
// of Retrieve UE Context (TS 38.423 8.2), one for each side and each for one UE:
// [StartSource], [StartTarget], [StartNewNode] and [StartOldNode].
//
// A target or new node also switches the path, and a source or old node may ask
// the AMF for release, so the machines take the UE's NGAP messages too.
package xn
