description: An immediate handover overtakes a conditional one
ran:
  - name: source
  - name: first
  - name: second
steps:
  - conditional-handover: first
    expect: cancelled
  - xn-handover: second
    at: 50ms
    expect: completed
