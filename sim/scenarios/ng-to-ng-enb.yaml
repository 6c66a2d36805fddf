description: An NG handover from a gNB to an ng-eNB, and back over Xn
ran:
  - name: gNB
  - name: ng-eNB
    type: ng-enb
steps:
  - handover: ng-eNB
    expect: completed
  - xn-handover: gNB
    expect: completed
