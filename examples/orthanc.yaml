# A room without MPPS whose exams close themselves from Orthanc. docs/archives.md has the recipe.
site:
  viewerUrl: http://127.0.0.1:8042/stone-webviewer/index.html?study={studyUid}

stations:
  - {aeTitle: US1, name: Ultrasound 1, modality: US, mpps: false}

dicomPeers:
  - aeTitle: ORTHANC
    role: archive
    host: 127.0.0.1
    port: 4242
    poll:
      seconds: 30
      quietSeconds: 300
      # For QIDO-RS instead of C-FIND:
      # url: http://127.0.0.1:8042/dicom-web
      # user: gantry
      # password: change-me
