// Package free5gc converts between the messages of package ngap and those of
// github.com/free5gc/ngap v1.1.3, so that a gNB or AMF built on its ngapType
// can use the handover procedures without rewriting its handlers.
//
// That module stops at Release 15. What it cannot hold is never dropped in
// silence: the rest comes together with a [*LossError] that names each part.
// With any other error there is no result.
//
// This is the only package of the library that imports a free5GC module. Users
// of free5gc/ngap v1.2.0, which has no ngapType, connect through MarshalBinary.
package free5gc
