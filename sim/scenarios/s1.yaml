description: An S1 handover between two eNBs
ran:
  - name: source
    type: enb
  - name: target
    type: enb
steps:
  - handover: target
    expect: completed
