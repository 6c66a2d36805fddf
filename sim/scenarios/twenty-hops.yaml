description: Twenty handovers in a row, NG and Xn mixed, so that the NCC wraps
ran:
  - name: A
  - name: B
  - name: C
steps:
  - {handover: B, expect: completed}
  - {xn-handover: C, expect: completed}
  - {xn-handover: A, expect: completed}
  - {handover: B, expect: completed}
  - {handover: C, expect: completed}
  - {xn-handover: A, expect: completed}
  - {handover: B, expect: completed}
  - {xn-handover: C, expect: completed}
  - {xn-handover: A, expect: completed}
  - {xn-handover: B, expect: completed}
  - {handover: C, expect: completed}
  - {xn-handover: A, expect: completed}
  - {handover: B, expect: completed}
  - {handover: C, expect: completed}
  - {xn-handover: A, expect: completed}
  - {xn-handover: B, expect: completed}
  - {handover: C, expect: completed}
  - {xn-handover: A, expect: completed}
  - {handover: B, expect: completed}
  - {xn-handover: C, expect: completed}
