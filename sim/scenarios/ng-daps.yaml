description: An NG handover with a bearer that stays up at both gNBs
ran:
  - name: source
  - name: target
steps:
  - handover: target
    daps: true
    expect: completed
