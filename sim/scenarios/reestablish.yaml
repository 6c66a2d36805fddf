description: A UE that has lost its link re-establishes at another gNB
ran:
  - name: old
  - name: new
steps:
  - reestablish: new
    expect: completed
