description: An S1 handover with a bearer that stays up at both eNBs
ran:
  - name: source
    type: enb
  - name: target
    type: enb
steps:
  - handover: target
    daps: true
    expect: completed
