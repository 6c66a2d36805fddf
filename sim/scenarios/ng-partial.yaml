description: The target lacks the slice of one of two sessions
ran:
  - name: source
  - name: target
    cells:
      - {id: 0x8001, pci: 21, arfcn: 632628, tac: 2, plmns: 001-01, slices: 1}
ue:
  sessions:
    - slice: 1
    - slice: 2-00000a
steps:
  - handover: target
    expect: completed
