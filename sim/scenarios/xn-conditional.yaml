description: Two candidates are prepared, and the UE takes the first
ran:
  - name: source
  - name: first
  - name: second
steps:
  - conditional-handover: [first, second]
    expect: completed
