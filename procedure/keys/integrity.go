package keys

import (
	"crypto/aes"
	"encoding/binary"
	"fmt"

	"github.com/emmansun/gmsm/cbcmac"
	"github.com/emmansun/gmsm/zuc"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/snow3g"
)

// macSize is the length of a MAC-I in octets.
const macSize = 4

// integrityInput is what every integrity algorithm takes (D.3.1.1).
type integrityInput struct {
	key                      [16]byte
	count, bearer, direction uint32
	message                  []byte
}

func (in integrityInput) mac(algorithm ie.Integrity) (uint32, error) {
	switch algorithm {
	case ie.NIA0:
		return 0, nil
	case ie.NIA1:
		return snow3g.MAC(in.key, in.count, in.bearer, in.direction, in.message), nil
	case ie.NIA2:
		return in.aesMAC()
	case ie.NIA3:
		return in.zucMAC()
	default:
		return 0, fmt.Errorf("unknown integrity algorithm %v", algorithm)
	}
}

// aesMAC follows TS 33.401 B.2.3.
func (in integrityInput) aesMAC() (uint32, error) {
	block, err := aes.NewCipher(in.key[:])
	if err != nil {
		return 0, err
	}
	text := binary.BigEndian.AppendUint32(nil, in.count)
	text = binary.BigEndian.AppendUint32(text, in.bearer<<27|in.direction<<26)
	text = append(text, in.message...)
	return binary.BigEndian.Uint32(cbcmac.NewCMAC(block, macSize).MAC(text)), nil
}

// zucMAC follows TS 33.401 B.2.4.
func (in integrityInput) zucMAC() (uint32, error) {
	hash, err := zuc.NewEIAHash(in.key[:], in.count, in.bearer, in.direction)
	if err != nil {
		return 0, err
	}
	return binary.BigEndian.Uint32(hash.Finish(in.message, 8*len(in.message))), nil
}
