description: An NG handover between two gNBs
ran:
  - name: source
  - name: target
steps:
  - handover: target
    expect: completed
