description: An NG handover to a gNB under another AMF
ran:
  - name: source
    core: old AMF
  - name: target
    core: new AMF
core:
  - name: old AMF
  - name: new AMF
steps:
  - handover: target
    expect: completed
