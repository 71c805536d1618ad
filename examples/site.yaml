# A small department. Every key is described in docs/configuration.md.
site:
  name: Riverside Imaging
  patientIdIssuer: HOSP

stations:
  - aeTitle: CT1
    name: CT 1
    modality: CT
  - aeTitle: MR1
    name: MR 1
    modality: MR
    hours: {mon-fri: "07:00-19:00"}

procedures:
  - code: CTHEAD
    name: CT head without contrast
    steps: [{modality: CT, minutes: 15}]
  - code: MRKNEE
    name: MR knee
    booking: required
    preparation: Tell us about any implant.
    steps: [{modality: MR, minutes: 30}]

dicomPeers:
  - aeTitle: FINDSCU
