description: From a gNB to an eNB, with keys mapped for EPS
ran:
  - name: gNB
  - name: eNB
    type: enb
steps:
  - handover: eNB
    expect: completed
