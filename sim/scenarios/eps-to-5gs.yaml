description: From an eNB to a gNB, with keys mapped for 5GS
ran:
  - name: eNB
    type: enb
  - name: gNB
steps:
  - handover: gNB
    expect: completed
