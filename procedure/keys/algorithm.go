package keys

import "github.com/handover/handover/ie"

// Purpose is what an algorithm key protects, and how.
type Purpose uint8

// The algorithm type distinguishers, which both systems number alike.
const (
	RRCCiphering Purpose = iota + 3 // KRRCenc
	RRCIntegrity                    // KRRCint
	UPCiphering                     // KUPenc
	UPIntegrity                     // KUPint
)

// AlgorithmKey derives from a node key the key for one purpose and algorithm,
// which is the number of an [ie.Ciphering] or [ie.Integrity] (A.8, TS 33.401 A.7).
// It returns all 256 bits; the algorithms use the last 128.
func AlgorithmKey(system System, key ie.Key, purpose Purpose, algorithm uint8) ie.Key {
	fc := fcAlgorithmKey5GS
	if system == EPS {
		fc = fcAlgorithmKeyEPS
	}
	return derive(key, fc, []byte{byte(purpose)}, []byte{algorithm})
}
