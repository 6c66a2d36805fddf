# A gNB with a public cell and a CAG cell.
type: gnb
user-plane: 192.0.2.20
ciphering: [nea2, nea1, nea0]
integrity: [nia2, nia1]
gbr-capacity: 100000000
emergency-arp: [1]
timers:
  tngrelocprep: 2s
cells:
  - id: 0x4001
    pci: 11
    arfcn: 632628
    tac: 1
    plmns: ["001-01"]
    slices: ["1", "2-00000a"]
  - id: 0x4002
    pci: 12
    arfcn: 632628
    tac: 1
    plmns: ["001-01"]
    cags: [17]
