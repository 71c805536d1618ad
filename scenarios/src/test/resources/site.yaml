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
  - {aeTitle: SMALL, matchLimit: 3}
  - {aeTitle: FRANCE, withhold: [EthnicGroup, "001021F0"]}
  - {aeTitle: OLDRIS, blankDescriptionWithProtocol: true}
  - {aeTitle: BIGFIRST, transferSyntaxes: [explicit-big]}
  - {aeTitle: OWN, ownStationOnly: true}
  - {aeTitle: JAPAN, characterSet: '\ISO 2022 IR 87'}
  - {aeTitle: BULK, matchLimit: 5000}

hl7Senders:
  - {name: REPLIES, orderReply: order-response}
  - {name: CYRILLIC, defaultCharacterSet: windows-1251}
  - {name: FORCED, characterSet: 8859/2, acknowledgement: original}
  - name: ODD
    fields: {accessionNumber: OBR-3, modality: ZOR-1, station: ZOR-2, start: ZOR-3.2}
