"""Odil as an archive: odil_archive.py PORT ODIL_PORT GANTRY_PORT AE_TITLE UID_PREFIX RULES.json.

Prints each message as a line of DICOM JSON: [command, data set, worklist answers...]. The rules are read anew for each:
"answers" maps a text in a request to its [status, error ID]; "query" answers each study event with a worklist query by
Study UID alone, as syngo Dynamics does; "get" follows each event with an N-GET on the same association.

Odil accepts every presentation context, so a relay in front of it refuses those whose UID lacks the prefix.
"""
import json
import os
import socket
import struct
import sys
import threading
import time

import odil
from odil import registry as r

port, odil_port, gantry_port = map(int, sys.argv[1:4])
title, prefix, rules_file = sys.argv[4:]
STUDY = ("1.2.840.10008.3.1.2.3.1", "1.2.840.113532.3500.13")
WORKLIST = "1.2.840.10008.5.1.4.31"


def read_pdu(source):
    head = source.recv(6, socket.MSG_WAITALL)
    return bytearray(head + source.recv(struct.unpack(">I", head[2:])[0], socket.MSG_WAITALL))


def items(pdu, kind):
    at = 74
    while at < len(pdu):
        if pdu[at] == kind:
            yield at
        at += 4 + struct.unpack_from(">H", pdu, at + 2)[0]


def pump(source, sink):
    try:
        while data := source.recv(65536):
            source.setsockopt(socket.IPPROTO_TCP, socket.TCP_QUICKACK, 1)
            sink.sendall(data)
        sink.shutdown(socket.SHUT_WR)
    except OSError:
        sink.close()


def connect_to_odil():
    while True:
        try:
            return socket.create_connection(("127.0.0.1", odil_port))
        except ConnectionRefusedError:
            time.sleep(0.02)


def relay():
    listener = socket.create_server(("127.0.0.1", port))
    print("listening")
    while True:
        near = listener.accept()[0]
        far = connect_to_odil()
        request = read_pdu(near)
        far.sendall(request)
        accept = read_pdu(far)
        wanted = {request[at + 4] for at in items(request, 0x20) if request.startswith(prefix.encode(), at + 12)}
        for at in items(accept, 0x21):
            if accept[at + 4] not in wanted:
                accept[at + 6] = 3
        near.sendall(accept)
        for pair in (near, far), (far, near):
            pair[1].setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            threading.Thread(target=pump, args=pair, daemon=True).start()


def data_set(**values):
    result = odil.DataSet()
    for keyword, value in values.items():
        result.add(getattr(r, keyword), [] if value is None else [value])
    return result


def plain(values):
    return json.loads(odil.as_json(values)) or {}


def query(study):
    Context = odil.AssociationParameters.PresentationContext
    parameters = odil.AssociationParameters().set_calling_ae_title(title).set_called_ae_title("GANTRY")
    parameters.set_presentation_contexts([Context(1, WORKLIST, ["1.2.840.10008.1.2"], Context.Role.SCU)])
    association = odil.Association()
    association.set_peer_host("127.0.0.1")
    association.set_peer_port(gantry_port)
    association.set_parameters(parameters)
    association.associate()
    find = odil.FindSCU(association)
    find.set_affected_sop_class(WORKLIST)
    answers = find.find(data_set(StudyInstanceUID=study, AccessionNumber=None, StudyStatusID=None))
    association.release()
    return answers


def serve(association):
    while True:
        message = association.receive_message()
        command, field = message.get_command_set(), message.get_command_field()
        line = [plain(command), plain(message.get_data_set()) if message.has_data_set() else {}]
        if field & 0x8000:
            print(json.dumps(line))
            continue
        with open(rules_file, encoding="utf-8") as text:
            rules = json.load(text)
        tags = (r.RequestedSOPClassUID, r.RequestedSOPInstanceUID) if field == 0x120 else (
            r.AffectedSOPClassUID, r.AffectedSOPInstanceUID)
        sop_class, instance = (command.as_string(tag)[0].decode() for tag in tags)
        if rules.get("query") and sop_class in STUDY:
            line += [plain(answer) for answer in query(instance)]
        shown = json.dumps(line)
        status, error = next((answer for text, answer in rules.get("answers", {}).items() if text in shown), (0, 0))
        print(shown)
        response = data_set(
            CommandField=field | 0x8000, MessageIDBeingRespondedTo=command.as_int(r.MessageID)[0], Status=status)
        if error:
            response.add(r.ErrorID, [error])
        association.send_message(odil.messages.Message(response), sop_class)
        if rules.get("get") and field == 0x100:
            association.send_message(odil.messages.Message(data_set(
                CommandField=0x110, MessageID=association.next_message_id(),
                RequestedSOPClassUID=sop_class, RequestedSOPInstanceUID=instance)), sop_class)


# Odil keeps Python's lock while it waits, so the relay needs a process of its own.
if os.fork() == 0:
    relay()
while True:
    incoming = odil.Association()
    incoming.receive_association("v4", odil_port)
    try:
        serve(incoming)
    except (odil.AssociationReleased, odil.AssociationAborted):
        pass
