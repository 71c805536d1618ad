"""Odil as the other side of the N-services: odil_peer.py call|listen PORT [TRANSFER_SYNTAX]."""
import sys

import odil
from odil import registry as r

MPPS = "1.2.840.10008.3.1.2.3.3"
STUDY = "1.2.840.10008.3.1.2.3.1"
Context = odil.AssociationParameters.PresentationContext


def data_set(**values):
    result = odil.DataSet()
    for keyword, value in values.items():
        result.add(getattr(r, keyword), value if isinstance(value, list) else [value])
    return result


def show(message):
    """One line with the command's and the data set's values."""
    parts = [message.get_command_set()] + ([message.get_data_set()] if message.has_data_set() else [])
    words = []
    for part in parts:
        for tag, element in part.items():
            values = element.as_int() if element.is_int() else element.as_string()
            texts = ["%04X" % v if isinstance(v, int) else v.decode("latin-1") for v in values]
            words.append("%s=%s" % (tag.get_name(), ",".join(texts)))
    print(" ".join(words))


def call(port, syntax):
    parameters = odil.AssociationParameters()
    parameters.set_calling_ae_title("ODIL").set_called_ae_title("GANTRY")
    parameters.set_presentation_contexts(
        [Context(1, MPPS, [syntax], Context.Role.SCU), Context(3, STUDY, [syntax], Context.Role.SCP)])
    association = odil.Association()
    association.set_peer_host("127.0.0.1")
    association.set_peer_port(port)
    association.set_parameters(parameters)
    association.associate()
    for context in association.get_negotiated_parameters().get_presentation_contexts():
        print("context", context.id, context.result, context.role)
    step = data_set(SpecificCharacterSet="ISO_IR 100", PatientName="M\u00fcller^Eva".encode("latin-1"))
    requested = dict(RequestedSOPClassUID=MPPS, RequestedSOPInstanceUID="1.2.3")
    for field, uid, command, data in [
        (0x140, MPPS, dict(AffectedSOPClassUID=MPPS), step),
        (0x120, MPPS, requested, data_set(PerformedProcedureStepStatus="COMPLETED")),
        (0x110, MPPS, requested, None),
        (0x130, MPPS, dict(requested, ActionTypeID=7), None),
        (0x150, MPPS, requested, None),
        (0x100, STUDY, dict(AffectedSOPClassUID=STUDY, AffectedSOPInstanceUID="1.2.4", EventTypeID=2), step),
    ]:
        command = data_set(CommandField=field, MessageID=association.next_message_id(), **command)
        message = odil.messages.Message(command) if data is None else odil.messages.Message(command, data)
        association.send_message(message, uid)
        show(association.receive_message())
    association.release()


def listen(port):
    association = odil.Association()
    association.receive_association("v4", port)
    try:
        while True:
            request = association.receive_message()
            show(request)
            command = data_set(
                CommandField=request.get_command_field() | 0x8000,
                MessageIDBeingRespondedTo=request.get_command_set().as_int(r.MessageID)[0],
                AffectedSOPInstanceUID="1.2.9",
                Status=0)
            uid = STUDY if request.get_command_field() == 0x100 else MPPS
            association.send_message(odil.messages.Message(command, data_set(PatientID="FROM-ODIL")), uid)
    except odil.AssociationReleased:
        print("released")


if sys.argv[1] == "call":
    call(int(sys.argv[2]), sys.argv[3])
else:
    listen(int(sys.argv[2]))
