// Package procedure holds what the handover procedures of NG, Xn and S1 share:
// the context of a [UE], a node's [Config], [Admission], and the [Effect] by
// which a machine talks to the program around it, the host.
//
// A [Machine] does no I/O and reads no clock. The host gives it an input (a
// message, a call, the time) and then takes the effects, in order: messages to
// send, and events to act on. Some events are questions, such as a [Plan]; the
// host may answer at once or later. The same inputs give the same effects.
//
// Packages ng, xn and s1 make machines, each for one UE, on an [Env]. Package
// node routes many UEs and peers to them, and is where most programs start.
// Nothing here is safe for concurrent use.
package procedure
