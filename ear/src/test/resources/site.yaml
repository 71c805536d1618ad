site:
  name: Test Imaging
  timeZone: Europe/Berlin
  patientIdIssuer: HOSP

stations:
  - {aeTitle: CT1, name: CT 1, modality: CT}
  - {aeTitle: CT2, name: CT 2, modality: CT}
  - {aeTitle: MR1, name: MR 1, modality: MR, characterSet: ISO_IR 100}

procedures:
  - code: CTHEAD
    name: Head CT
    steps: [{modality: CT, minutes: 15}]
  - code: MRKNEE
    name: Knee MR
    booking: required
    steps: [{modality: MR, minutes: 30}]

dicomPeers:
  - {aeTitle: FINDSCU, role: modality}
  - {aeTitle: PACS, role: archive}
