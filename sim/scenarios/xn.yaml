description: An Xn handover and its path switch
ran:
  - name: source
  - name: target
steps:
  - xn-handover: target
    expect: completed
