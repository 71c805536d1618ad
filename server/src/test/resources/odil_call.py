"""Odil as a DIMSE requestor: odil_call.py PORT CALLING CALLED TRANSFER_SYNTAX REQUESTS.json.

Sends the requests on one association, and prints each response as a line of DICOM JSON: [command, data set].
"""
import json
import sys

import odil

Context = odil.AssociationParameters.PresentationContext
port, calling, called, syntax, file = sys.argv[1:]
with open(file, encoding="utf-8") as text:
    requests = json.load(text)

parameters = odil.AssociationParameters()
parameters.set_calling_ae_title(calling).set_called_ae_title(called)
classes = sorted({request["class"] for request in requests})
parameters.set_presentation_contexts(
    [Context(2 * i + 1, uid, [syntax], Context.Role.SCU) for i, uid in enumerate(classes)])
association = odil.Association()
association.set_peer_host("127.0.0.1")
association.set_peer_port(int(port))
association.set_parameters(parameters)
association.associate()

for request in requests:
    command = odil.from_json(request["command"])
    command.add(odil.registry.MessageID, [association.next_message_id()])
    parts = [command] + ([odil.from_json(request["data"])] if request["data"] else [])
    association.send_message(odil.messages.Message(*parts), request["class"])
    while True:
        response = association.receive_message()
        data = odil.as_json(response.get_data_set()) if response.has_data_set() else "{}"
        print(json.dumps([json.loads(odil.as_json(response.get_command_set())), json.loads(data) or {}]))
        if response.get_command_set().as_int(odil.registry.Status)[0] not in (0xFF00, 0xFF01):
            break
association.release()
