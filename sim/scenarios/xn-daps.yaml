description: An Xn handover with a bearer that stays up at both gNBs
ran:
  - name: source
  - name: target
steps:
  - xn-handover: target
    daps: true
    expect: completed
