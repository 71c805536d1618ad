"""Runs a release, plays its senders, users and destinations, and has it write a backup."""
import base64
import itertools
import json
import os
import socket
import struct
import subprocess
import sys
import tempfile
import threading
import time
import urllib.error
import urllib.request
from datetime import datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import odil
from pydicom import Dataset
from pydicom.filereader import read_dataset
from pydicom.filebase import DicomBytesIO

HOST = "127.0.0.1"
PASSWORD = "only-for-these-tests"
ZONE = ZoneInfo("Europe/Berlin")
HIS_PORT, ARCHIVE_PORT, PACS_PORT, AUDIT_PORT = 2001, 2002, 2003, 2004

IMPLICIT = "1.2.840.10008.1.2"
MPPS = "1.2.840.10008.3.1.2.3.3"
WORKLIST = "1.2.840.10008.5.1.4.31"
AVAILABILITY = "1.2.840.10008.5.1.4.33"
STUDY_COMPONENT = "1.2.840.10008.3.1.2.3.2"
STUDY_CONTENT = "1.2.840.10008.1.9"
CT_IMAGE = "1.2.840.10008.5.1.4.1.1.2"
C_FIND, N_SET, N_CREATE = 0x20, 0x120, 0x140
PDF = b"%PDF-1.4\n1 0 obj<</Type/Catalog>>endobj\ntrailer<</Root 1 0 R>>\n%%EOF\n"

numbers = itertools.count(1)
people = {}
destinations_down = threading.Event()


# The destinations take everything but what is about the patient PARKED.

def listen(port, serve):
    listener = socket.create_server((HOST, port))

    def talk(connection):
        with connection:
            if not destinations_down.is_set():
                serve(connection)

    def accept():
        while True:
            threading.Thread(target=talk, args=[listener.accept()[0]], daemon=True).start()

    threading.Thread(target=accept, daemon=True).start()


def read_frame(connection):
    frame = b""
    while not frame.endswith(b"\x1c\r"):
        part = connection.recv(65536)
        if not part:
            return None
        frame += part
    return frame[1:-2].decode()


def write_frame(connection, text):
    connection.sendall(b"\x0b" + text.encode() + b"\x1c\r")


def serve_hl7(connection):
    while (text := read_frame(connection)) and not destinations_down.is_set():
        control = text.split("|")[9]
        answer = f"AE|{control}|Unknown patient" if "PARKED" in text else f"AA|{control}"
        write_frame(connection, f"MSH|^~\\&|||GANTRY||{stamp()}||ACK|A{control}|P|2.5.1\rMSA|{answer}\r")


def serve_dicom(connection):
    def send(kind, body):
        connection.sendall(struct.pack(">BxI", kind, len(body)) + body)

    def item(kind, body):
        return struct.pack(">BxH", kind, len(body)) + body

    parts = [b"", b""]
    while (head := connection.recv(6, socket.MSG_WAITALL)) and not destinations_down.is_set():
        body = connection.recv(struct.unpack(">I", head[2:])[0], socket.MSG_WAITALL)
        if head[0] == 1:
            accept, at = body[:68] + item(0x10, b"1.2.840.10008.3.1.1.1"), 68
            while at < len(body):
                if body[at] == 0x20:
                    accept += item(0x21, bytes([body[at + 4], 0, 0, 0]) + item(0x40, IMPLICIT.encode()))
                at += 4 + struct.unpack_from(">H", body, at + 2)[0]
            send(2, accept + item(0x50, item(0x51, struct.pack(">I", 65536)) + item(0x52, b"2.25.1")))
        elif head[0] == 5:
            send(6, bytes(4))
        while head[0] == 4 and body:
            length, context, flags = struct.unpack_from(">IBB", body)
            parts[flags & 1] += body[6:4 + length]
            body = body[4 + length:]
            if not flags & 2:
                continue
            command = read_dataset(DicomBytesIO(parts[1]), True, True)
            if flags & 1 and command.CommandDataSetType != 0x101:
                continue
            fields = {0x100: command.CommandField | 0x8000, 0x120: command.MessageID, 0x800: 0x101,
                      0x900: 0x110 if b"PARKED" in parts[0] else 0}
            answer = b"".join(struct.pack("<HHIH", 0, element, 2, value) for element, value in fields.items())
            answer = struct.pack("<HHII", 0, 0, 4, len(answer)) + answer
            send(4, struct.pack(">IBB", len(answer) + 2, context, 3) + answer)
            parts = [b"", b""]


# HL7

def stamp():
    return datetime.now(ZONE).strftime("%Y%m%d%H%M%S")


def tomorrow(hour):
    return (datetime.now(ZONE) + timedelta(days=1)).replace(hour=hour, minute=0, second=0, microsecond=0)


def segment(name, fields):
    return "|".join([name] + [fields.get(i, "") for i in range(1, max(fields) + 1)])


def message(kind, *segments):
    header = f"MSH|^~\\&|HIS|RIVERSIDE|GANTRY|RADIOLOGY|{stamp()}||{kind}|M{next(numbers)}|P|2.5.1"
    return "\r".join([header, *segments]) + "\r"


def send_hl7(text, expect="AA"):
    with socket.create_connection((HOST, 2575 + offset), 60) as connection:
        write_frame(connection, text)
        answer = read_frame(connection)
    assert f"MSA|{expect}" in answer, (text[:500], answer)


def hl7(kind, *segments, expect="AA"):
    send_hl7(message(kind, *segments), expect)


def pid(patient, name=None, sex="F"):
    """A patient keeps the name, birth date and sex of the first call."""
    born = f"{1930 + len(people)}0314"
    name, born, sex = people.setdefault(patient, (name or patient.title() + "^Test", born, sex))
    return f"PID|1||{patient}^^^HOSP||{name}||{born}|{sex}"


def pv1(visit, kind="O", place=""):
    return segment("PV1", {1: "1", 2: kind, 3: place, 8: "^Ward^Wilma", 19: visit})


def order(accession, patient=None, code="CTHEAD", visit=None, extra=(), identity=None, placer=None, expect="AA"):
    """Unless it is named, the patient's ID is the accession number behind a P."""
    patient, placer = patient or "P" + accession, placer or "PL" + accession
    hl7("ORM^O01", identity or pid(patient), pv1(visit or "V" + patient), *extra, f"ORC|NW|{placer}",
        segment("OBR", {1: "1", 2: placer, 4: code, 16: "^Asker^Amy", 18: accession}), expect=expect)


def control(code, accession, patient=None):
    hl7("ORM^O01", pid(patient or "P" + accession), f"ORC|{code}|PL{accession}")


def merge(prior, patient, event="A40"):
    hl7("ADT^" + event, pid(patient), f"MRG|{prior}^^^HOSP")


def report(accession, status, text, patient=None, pdf=False, expect="AA"):
    document = [f"OBX|2|ED|PDF^Report||^application^pdf^Base64^{base64.b64encode(PDF).decode()}"] if pdf else []
    hl7("ORU^R01", pid(patient or "P" + accession),
        segment("OBR", {1: "1", 4: "CTHEAD", 18: accession, 22: stamp(), 25: status, 32: "&Reader&Rita",
                        35: "&Typist&Tom"}),
        f"OBX|1|TX|REPORT||{text}", *document, expect=expect)


# HTTP and SQL

def url(path):
    return f"http://{HOST}:{8080 + offset}/{path}"


def api(method, path, body=None, user="admin", password=PASSWORD, expect=None):
    request = urllib.request.Request(url("api/v1/" + path), None if body is None else json.dumps(body).encode(), {
        "Authorization": "Basic " + base64.b64encode(f"{user}:{password}".encode()).decode(),
        "Content-Type": "application/json"}, method=method)
    try:
        with urllib.request.urlopen(request) as response:
            assert expect is None, (method, path)
            return json.loads(response.read() or "null")
    except urllib.error.HTTPError as refusal:
        assert refusal.code == expect, (method, path, refusal.read())


def exam(accession):
    [found] = api("GET", "procedures?accession=" + accession)
    return found


def step(accession):
    return exam(accession)["steps"][0]["id"]


def set_status(accession, status, reason=None):
    api("PUT", f"steps/{step(accession)}/status", {"status": status, "reason": reason})


def book(accession, hour, station="MR1", **more):
    api("PUT", f"steps/{step(accession)}/booking", {"station": station, "start": tomorrow(hour).isoformat(), **more})


def describe(accession, **details):
    patient = api("GET", f"patients/{exam(accession)['patient']['id']}")
    kept = {key: patient[key] for key in ("version", "name", "birthDate", "sex")}
    api("PUT", f"patients/{patient['id']}", {**kept, "details": details})


def newest_case(kind):
    return max((case for case in api("GET", "exceptions") if case["kind"] == kind), key=lambda case: case["id"])


def dismiss(kind):
    api("POST", f"exceptions/{newest_case(kind)['id']}/dismissal", {"reason": "Settled by phone"})


def psql():
    password = (data / "secrets/database-password").read_text().strip()
    return subprocess.Popen(
        ["psql", "-XqAt", "-v", "ON_ERROR_STOP=1", "-h", HOST, "-p", str(15432 + offset), "-U", "gantry"],
        stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env={**os.environ, "PGPASSWORD": password})


def sql(statement):
    session = psql()
    answer = session.communicate(statement)[0]
    assert session.returncode == 0, statement
    return answer.strip()


def wait_for(condition):
    deadline = time.monotonic() + 120
    while sql("select " + condition) != "t":
        assert time.monotonic() < deadline, condition
        time.sleep(0.1)


# DICOM

def uid():
    return f"2.25.{1000000 + next(numbers)}"


def data_set(**values):
    result = Dataset()
    for keyword, value in values.items():
        setattr(result, keyword, value)
    return result


def coded(value, meaning, scheme="99TEST"):
    return [data_set(CodeValue=value, CodingSchemeDesignator=scheme, CodeMeaning=meaning)]


def dimse(caller, sop_class, field, instance, **values):
    Context = odil.AssociationParameters.PresentationContext
    parameters = odil.AssociationParameters().set_calling_ae_title(caller).set_called_ae_title("GANTRY")
    parameters.set_presentation_contexts([Context(1, sop_class, [IMPLICIT], Context.Role.SCU)])
    association = odil.Association()
    association.set_peer_host(HOST)
    association.set_peer_port(11112 + offset)
    association.set_parameters(parameters)
    association.associate()
    role = "Requested" if field == N_SET else "Affected"
    command = data_set(CommandField=field, MessageID=1, **{role + "SOPClassUID": sop_class},
                       **({role + "SOPInstanceUID": instance} if instance else {"Priority": 0}))
    parts = [odil.from_json(part.to_json()) for part in (command, data_set(**values))]
    association.send_message(odil.messages.Message(*parts), sop_class)
    status = 0xFF00
    while status in (0xFF00, 0xFF01):
        status = association.receive_message().get_command_set().as_int(odil.registry.Status)[0]
    association.release()
    assert status == 0, (sop_class, hex(status))


def identity_of(patient):
    pid(patient)
    return {"PatientID": patient, "PatientName": people[patient][0], "PatientBirthDate": people[patient][1]}


def begin(accession, patient=None):
    """Without an accession number, the exam is one that nobody ordered."""
    instance, now = uid(), stamp()
    study = exam(accession)["studyInstanceUid"] if accession else uid()
    dimse("CT1", MPPS, N_CREATE, instance, **identity_of(patient or "P" + accession), Modality="CT",
          ScheduledStepAttributesSequence=[data_set(StudyInstanceUID=study, AccessionNumber=accession)],
          PerformedStationAETitle="CT1", PerformedProcedureStepStatus="IN PROGRESS",
          PerformedProcedureStepDescription="CT head",
          PerformedProcedureStepStartDate=now[:8], PerformedProcedureStepStartTime=now[8:])
    return instance


def end(instance, status="COMPLETED", **values):
    now = stamp()
    dimse("CT1", MPPS, N_SET, instance, PerformedProcedureStepStatus=status,
          PerformedProcedureStepEndDate=now[:8], PerformedProcedureStepEndTime=now[8:], **values)


def image(**values):
    return data_set(ReferencedSOPClassUID=CT_IMAGE, ReferencedSOPInstanceUID=uid(), **values)


def series():
    return data_set(SeriesInstanceUID=uid(), SeriesDescription="Axial", ProtocolName="Head", RetrieveAETitle="PACS",
                    OperatorsName="Tech^Tina", PerformingPhysicianName="Reader^Rita",
                    ReferencedImageSequence=[image(), image()])


def make_backup(site, fill):
    global offset, data
    gantry, backup, offset = Path(sys.argv[1]).absolute(), sys.argv[2], int(sys.argv[3])
    listen(HIS_PORT, serve_hl7)
    listen(ARCHIVE_PORT, serve_hl7)
    listen(PACS_PORT, serve_dicom)
    listen(AUDIT_PORT, lambda connection: None)
    with tempfile.TemporaryDirectory() as folder:
        data, site_file = Path(folder, "data"), Path(folder, "site.yaml")
        site_file.write_text(json.dumps(site))
        run = [gantry, "run", "--data", data, "--port-offset", str(offset), "--site", site_file.name]
        environment = {**os.environ, "GANTRY_ADMIN_PASSWORD": PASSWORD}
        with subprocess.Popen(run, cwd=folder, env=environment, stdout=subprocess.PIPE, text=True) as server:
            try:
                assert any(line.startswith("Gantry is ready") for line in server.stdout)
                fill()
            finally:
                server.terminate()
                server.communicate()
        subprocess.run([gantry, "backup", "--data", data, backup], check=True)
