"""Decodes the answers that findscu saved, with pydicom, and prints them as DICOM JSON. An invalid value is an error."""
import json
import pathlib
import sys
import warnings

import pydicom

warnings.simplefilter("error")
pydicom.config.settings.reading_validation_mode = pydicom.config.RAISE
files = sorted(pathlib.Path(sys.argv[1]).glob("rsp*.dcm"))
print(json.dumps([pydicom.dcmread(file).to_json_dict() for file in files]))
