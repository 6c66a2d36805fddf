// Package keys derives the keys that a handover passes on, and the short MAC-I
// by which a UE claims its context in another cell. It follows TS 33.501 for
// the 5G system and TS 33.401 for EPS; a bare clause number refers to the former.
//
// The core network keeps a [Chain] for each UE and hands its next hop to the
// target. A RAN node binds a key to the target cell with [KgNBStar],
// [KngENBStar] or [KeNBStar], starting from an unused next hop if it has one
// (vertical derivation) and else from the key in use (horizontal derivation).
//
// Everything here is a pure function of its arguments, and no derivation allocates.
package keys
