"""Makes format-1.backup: a backup by release 0.1.0 (commit 671d7ed) with every kind of record in it.

Unpack that release's archive, install Debian's python3-pydicom, python3-odil and postgresql-client, and run:

    /usr/bin/python3 format-1.py RELEASE/bin/gantry NEW_FILE PORT_OFFSET

It starts the release on a temporary data folder, fills it over HL7, HTTP and DICOM, stops it and backs it up. It
plays the destinations itself (see driver.py). All people are fictitious. Times are those of the run.
"""
import re
import urllib.parse
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timedelta

import odil

from driver import (
    ARCHIVE_PORT, AUDIT_PORT, AVAILABILITY, C_FIND, HIS_PORT, HOST, N_CREATE, PACS_PORT, PASSWORD, STUDY_COMPONENT,
    STUDY_CONTENT, WORKLIST, ZONE, api, begin, book, coded, control, data_set, describe, destinations_down, dimse,
    dismiss, end, exam, hl7, identity_of, image, make_backup, merge, message, newest_case, order, people, pid, psql,
    pv1, report, segment, send_hl7, series, set_status, sql, stamp, step, tomorrow, uid, url, wait_for)

SITE = {
    "site": {"name": "Riverside Radiology", "timeZone": ZONE.key, "patientIdIssuer": "HOSP", "holidays": ["12-25"]},
    "stations": [
        {"aeTitle": "CT1", "modality": "CT", "location": "Room 1"},
        {"aeTitle": "CT2", "modality": "CT"},
        {"aeTitle": "MR1", "modality": "MR"}],
    "procedures": [
        {"code": "CTHEAD", "name": "CT head", "steps": [{"modality": "CT", "protocols": [{"code": "HEAD"}]}]},
        {"code": "MRKNEE", "name": "MR knee", "booking": "required", "preparation": "Leave metal at home",
         "steps": [{"modality": "MR", "minutes": 30}]},
        {"code": "CTLIVER", "name": "CT liver", "booking": "required", "contrast": "Iohexol",
         "steps": [{"modality": "CT"}, {"modality": "CT", "gapMinutes": 30, "description": "Late phase"}]}],
    "dicomPeers": [
        {"aeTitle": "PACS", "role": "archive", "host": HOST, "port": PACS_PORT,
         "send": ["study-events", "patient-events", "visit-events", "report-events", "mpps"]}],
    "hl7Senders": [{"name": "LAB", "defaultCharacterSet": "8859/2"}],
    "hl7Destinations": [
        {"name": "HIS", "role": "his", "host": HOST, "port": HIS_PORT},
        {"name": "ARCHIVE", "role": "archive", "version": "2.3.1", "host": HOST, "port": ARCHIVE_PORT}],
    "reportTemplates": [{"name": "Normal head", "modality": "CT", "text": "No abnormality."}]}


def holds():
    order("HELD1", "PHELD")
    control("HD", "HELD1", "PHELD")
    order("RELEASED1")
    control("HD", "RELEASED1")
    control("RL", "RELEASED1")


def expiry():
    order("EXPIRED1")
    order("EXPIRED2")
    sql(f"""update scheduled_step set start_at = start_at - interval '10 days', end_at = end_at - interval '10 days',
            changed_at = changed_at - interval '10 days' where id in ({step("EXPIRED1")}, {step("EXPIRED2")})""")
    wait_for("count(*) = 2 from exception_case where kind = 'EXPIRED_STEP'")
    api("POST", f"procedures/{exam('EXPIRED2')['id']}/cancellation", {"reason": "No longer needed"})
    wait_for("count(*) = 1 from exception_case where kind = 'EXPIRED_STEP' and resolved_at is not null")


def merges():
    pid("MERGED", "Boyd^Bob", "M")
    pid("SURVIVOR", "Abel^Ann")
    order("MERGED1", "MERGED", visit="VB", extra=["AL1|1||^Iodine"])
    order("SURVIVOR1", "SURVIVOR", visit="VA", extra=["AL1|1||^Latex"])
    merge("MERGED", "SURVIVOR")
    order("SINCE1", "SURVIVOR", visit="VA")
    order("CHAINA1", "CHAINA", visit="VCHAIN")
    order("CHAINB1", "CHAINB", visit="VCHAIN")
    order("CHAINC1", "CHAINC")
    merge("CHAINA", "CHAINB")
    merge("CHAINB", "CHAINC")
    order("OLDID1", "OLDID")
    people["NEWID"] = people["OLDID"]
    merge("OLDID", "NEWID")
    order("A47OLD1", "A47OLD")
    people["A47NEW"] = people["A47OLD"]
    merge("A47OLD", "A47NEW", "A47")
    merge("NEVERSEEN", "A47NEW")


def one_accession_number_twice():
    """A lock keeps both orders from being written until both have found the number free."""
    patients = "TWICEA", "TWICEB"
    for patient in patients:
        hl7("ADT^A28", pid(patient))
    session = psql()
    print("begin; lock requested_procedure in share mode; select 1;", file=session.stdin, flush=True)
    session.stdout.readline()
    with ThreadPoolExecutor() as pool:
        sent = [pool.submit(order, "TWICE", patient, placer="PL" + patient) for patient in patients]
        wait_for("count(*) = 2 from pg_locks where relation = 'requested_procedure'::regclass and not granted")
        session.communicate("commit;")
    for each in sent:
        each.result()


def patients_and_visits():
    order("NOTPREG1", "NOTPREG")
    describe("NOTPREG1", pregnancy="1")
    order("PREG1", "PREG")
    describe("PREG1", pregnancy="3", weightKg="71.5", alerts=["Pacemaker", "Claustrophobia"])
    pid("UNICODE", "Wałęsa-Müller^Zoë", "O")
    hl7("ADT^A01", pid("UNICODE") + "|||1 River Road^^Riverside^^12345^DE||555-0100", pv1("VIN", "I", "W1^1^1"),
        "OBX|1|NM|8302-2^Body Height||172|cm", "DG1|1||R51^Headache^I10")
    hl7("ADT^A02", pid("UNICODE"), pv1("VIN", "I", "W2^4^1"))
    hl7("ADT^A03", pid("UNICODE"), pv1("VIN", "I"))
    hl7("ADT^A05", pid("UNICODE"), pv1("VPLANNED"))
    hl7("ADT^A04", pid("UNICODE"), pv1("VCANCELLED"))
    hl7("ADT^A11", pid("UNICODE"), pv1("VCANCELLED"))
    patient = api("POST", "patients", {"name": "Desk^Dora", "notDuplicate": True})
    for priority in "STAT", "HIGH", "MEDIUM", "ROUTINE", "LOW":
        api("POST", "procedures", {"patient": patient["id"], "code": "MRKNEE", "priority": priority})


def details():
    """Every key of the stored details: the coded ones over HL7, as the API only reads them."""
    hl7("OMI^O23", "PID|1||PDETAILS1^^^HOSP&2.25.7&ISO~X77^^^CLINIC||Details^Dana||198005060730|F",
        segment("PV1", {1: "1", 2: "I", 19: "VDETAILS^^^HOSP", 44: stamp()}), "IN1|1|PLAN1^Basic plan^99TEST",
        segment("ORC", {1: "NW", 2: "PLDETAILS1^HIS", 3: "FIDETAILS1^RIS", 17: "RIV^Riverside^99TEST"}),
        segment("OBR", {1: "1", 4: "CTHEAD", 31: "R51^Headache^I10"}), "IPC|DETAILS1^RIS^2.25.8^ISO||||CT")
    describe("DETAILS1", otherNames=["Alias^Dana"], birthName="Born^Dana", mothersBirthName="Mother^Mia",
             smoking="NO", lastMenstrualDate="2020-01-02", **texts(
                 "region ethnicGroup religion occupation militaryRank branchOfService recordLocator specialNeeds",
                 "confidentiality patientHistory patientComments"))
    api("POST", "procedures", {"patient": exam("DETAILS1")["patient"]["id"], "code": "CTHEAD", "details": {
        "enteredBy": "Clerk^Carl", "performer": "Tech^Tina", "resultRecipients": ["Ward^Wilma"], **texts(
            "visitComments institutionAddress requestingService entererLocation callbackPhone orderReason",
            "orderComments clinicalInformation patientState transport confidentialityCode procedureComments",
            "stationName stepLocation premedication")}})


def texts(*keys):
    return {key: key[:16] for key in " ".join(keys).split()}


def bookings():
    for accession in "WAITING1", "BOOKED1", "OVERBOOKED1", "UNBOOKED1", "NOSHOW1":
        order(accession, code="MRKNEE")
    book("BOOKED1", 9)
    book("OVERBOOKED1", 9, overbookReason="Urgent")
    book("UNBOOKED1", 10)
    set_status("UNBOOKED1", "ORDERED", "The patient is ill")
    earlier = datetime.now(ZONE).replace(second=0, microsecond=0) - timedelta(hours=1)
    book("NOSHOW1", 0, start=earlier.isoformat())
    set_status("NOSHOW1", "NO_SHOW")
    order("TWOSTEPS1", code="CTLIVER")
    book("TWOSTEPS1", 9, "CT1")
    hl7("SIU^S12", "SCH|APPOINTMENT1", pid("PAPPOINTMENT"), "RGS|1",
        f"AIS|1||MRKNEE|{tomorrow(14):%Y%m%d%H%M}|||30|min", "AIG|1||MR1")
    api("POST", "closures", {"station": "CT2", "start": tomorrow(12).isoformat(), "end": tomorrow(16).isoformat(),
                             "reason": "Maintenance"})
    order("ARRIVED1")
    api("PATCH", f"steps/{step('ARRIVED1')}", {"priority": "HIGH", "details": {"stepComments": "Wheelchair"}})
    set_status("ARRIVED1", "ARRIVED")
    order("CANCELLED1")
    control("CA", "CANCELLED1")


def exams():
    for accession in "STARTED1", "DISC1", "REPORTED1":
        order(accession)
    dimse("CT1", WORKLIST, C_FIND, None, AccessionNumber="REPORTED1", PatientName="")
    begin("STARTED1")
    end(begin("DISC1"), "DISCONTINUED",
        PerformedProcedureStepDiscontinuationReasonCodeSequence=coded("110501", "Equipment failure", "DCM"))
    set_status("REPORTED1", "ARRIVED")
    made = series()
    end(begin("REPORTED1"), PerformedSeriesSequence=[made], TotalTimeOfFluoroscopy=12, TotalNumberOfExposures=2,
        ImageAndFluoroscopyAreaDoseProduct="34.5", EntranceDoseInmGy="6.7", CommentsOnRadiationDose="Low dose",
        ExposureDoseSequence=[data_set(RadiationMode="PULSED", KVP="120", XRayTubeCurrentInuA="200000",
                                       ExposureTime="500", FilterType="FLAT")],
        FilmConsumptionSequence=[data_set(NumberOfFilms="1", MediumType="BLUE FILM", FilmSizeID="8INX10IN")],
        BillingProcedureStepSequence=coded("B1", "CT head"),
        BillingSuppliesAndDevicesSequence=[data_set(
            BillingItemSequence=coded("S1", "Saline"),
            QuantitySequence=[data_set(Quantity="50", MeasuringUnitsSequence=coded("ml", "ml", "UCUM"))])])
    study = exam("REPORTED1")["studyInstanceUid"]
    others = [image(InstanceAvailability=state) for state in ("NEARLINE", "OFFLINE", "UNAVAILABLE")]
    dimse("PACS", AVAILABILITY, N_CREATE, uid(), StudyInstanceUID=study, ReferencedSeriesSequence=[
        data_set(SeriesInstanceUID=made.SeriesInstanceUID, ReferencedSOPSequence=list(made.ReferencedImageSequence)),
        data_set(SeriesInstanceUID=uid(), ReferencedSOPSequence=others)])
    dimse("PACS", STUDY_COMPONENT, N_CREATE, uid(), StudyInstanceUID=uid(), NumberOfStudyRelatedInstances="3")
    dimse("PACS", STUDY_CONTENT, N_CREATE, uid(), StudyInstanceUID=study, **identity_of("STRANGER"),
          ReferencedSeriesSequence=[data_set(SeriesInstanceUID=uid(), ReferencedImageSequence=[image()])])


def reports():
    path = f"reports/{exam('REPORTED1')['id']}"
    draft = api("PUT", path + "/draft", {"text": "No abnormality."}, user="rita")
    api("POST", path + "/versions", {"revision": draft["revision"], "status": "APPROVED"}, user="rita")
    api("GET", path + "/versions")
    order("OPENREPORT1")
    report("OPENREPORT1", "F", "No bleeding.")
    for accession in "DRAFT1", "PRELIM1", "AMENDED1":
        order(accession)
        set_status(accession, "STARTED")
        set_status(accession, "COMPLETED")
    api("PUT", f"reports/{exam('DRAFT1')['id']}/draft", {"text": "First line\n\tSecond, with a \\"}, user="rita")
    report("PRELIM1", "P", "Probably normal.")
    report("AMENDED1", "P", "Probably normal.")
    report("AMENDED1", "F", "Normal.", pdf=True)
    report("AMENDED1", "C", "A small cyst.", pdf=True)


def exceptions():
    """Of each kind, number 2 is resolved and number 1 stays open."""
    for n in "21":
        end(begin("", "PUNSCHEDULED" + n), PerformedSeriesSequence=[series()])
        order("MISMATCH" + n)
        order("OTHER" + n)
        begin("MISMATCH" + n, "POTHER" + n)
        order("WRONG" + n)
        end(begin("WRONG" + n), "DISCONTINUED", PerformedSeriesSequence=[series()],
            PerformedProcedureStepDiscontinuationReasonCodeSequence=coded(
                "110514", "Incorrect worklist entry selected", "DCM"))
        order("TOOLATE" + n)
        control("CA", "TOOLATE" + n)
        begin("TOOLATE" + n)
        hl7("ADT^A28", pid("PDOUBT" + n))
        order("DOUBT" + n, identity=f"PID|1||PDOUBT{n}^^^HOSP||Else^Someone||20010203|M", expect="AE")
        report("LOST" + n, "F", "Normal.", expect="AE")
        if n == "2":
            order("UNSCHEDULED2")
            api("POST", f"performed-steps/{newest_case('UNSCHEDULED')['subjectId']}/links",
                {"stepId": step("UNSCHEDULED2")})
            api("POST", f"messages/{newest_case('HELD_ORDER')['subjectId']}/retry", {"patient": "stored"})
            for kind in "PATIENT_MISMATCH", "WRONG_ENTRY", "PERFORMED_AFTER_CANCEL", "UNMATCHED_REPORT":
                dismiss(kind)


def messages():
    resent = message("ADT^A28", pid("PRESENT"))
    send_hl7(resent)
    send_hl7(resent)
    hl7("ADT^A28", "PID|1||PREFUSED^^^HOSP||Refused^Test||19700230", expect="AE")
    hl7("DFT^P03", pid("PRESENT"), expect="AR")
    hl7("ADT^A28", pid("PRESENT"), "NTE|1||" + "x" * (17 << 20), expect="AR")
    site = api("GET", "set-up/site")
    api("PUT", "set-up/site", {**site, "hl7": {"acceptUnsupported": True}})
    hl7("BAR^P01", pid("PRESENT"))
    api("PUT", "set-up/site", site)


def access():
    for name, role in {"sam": "SCHEDULER", "tina": "TECHNOLOGIST", "rita": "RADIOLOGIST", "otto": "READ_ONLY"}.items():
        api("PUT", "users/" + name, {"roles": [role], "password": PASSWORD, "fullName": name.title() + " Test",
                                     "mayOverbook": name == "sam"})
    api("PUT", "users/gone", {"roles": ["SCHEDULER", "TECHNOLOGIST"], "password": PASSWORD, "enabled": False})
    # As a first login through an OpenID provider leaves it.
    sql("""insert into app_user (name, external_id, full_name, roles, password_hash)
           values ('olga', 'https://login.example.org olga', 'Olga Test', '{RADIOLOGIST}', '')""")
    api("POST", "tokens", {"label": "Dashboard"}, user="otto")
    api("GET", "users", user="otto", expect=403)
    api("GET", "users", user="gone", password="a-wrong-password", expect=401)
    api("GET", "audit")
    try:
        dimse("UNKNOWN", WORKLIST, C_FIND, None, PatientName="")
    except odil.Exception:
        pass

    browser = urllib.request.build_opener(urllib.request.HTTPCookieProcessor())

    def press(page, button, **typed):
        [form] = [form for form in re.findall(r"(?s)<form.*?</form>", page) if f'value="{button}"' in form]
        fields = dict(re.findall(r'<input[^>]* name="([^"]*)"[^>]* value="([^"]*)"', form))
        fields.update({"login:" + name: value for name, value in typed.items()})
        action = url(re.search(r'action="/([^"]*)"', form)[1])
        return browser.open(action, urllib.parse.urlencode(fields).encode()).read().decode()

    press(press(browser.open(url("login.xhtml")).read().decode(), "Log in", name="sam", password=PASSWORD), "Log out")


def queues():
    """Each destination ends with a parked message, some held back by it, and some that wait."""
    wait_for("count(*) = 0 from outbox")
    patient = api("POST", "patients", {"patientId": "PARKED", "name": "Parked^Test", "notDuplicate": True})
    api("POST", "procedures", {"patient": patient["id"], "code": "CTHEAD"})
    wait_for("count(distinct destination) = 3 from outbox where refusal is not null")
    destinations_down.set()
    site, pacs = api("GET", "set-up/site"), SITE["dicomPeers"][0]
    api("PUT", "set-up/site", {**site, "audit": {"host": HOST, "port": AUDIT_PORT}})
    api("PUT", "set-up/dicomPeers/PACS", {**pacs, "prefetch": {"to": "VIEWER"}})
    order("QUEUED1")
    api("PUT", "set-up/site", site)
    end(begin("QUEUED1"), PerformedSeriesSequence=[series()])
    wait_for("count(distinct destination) >= 3 from outbox_queue where failure is not null")


def fill():
    for part in (access, holds, merges, one_accession_number_twice, patients_and_visits, details, bookings, exams,
                 reports, exceptions, messages, expiry, queues):
        print(part.__name__, flush=True)
        part()


if __name__ == "__main__":
    make_backup(SITE, fill)
