"""python-hl7 as a HIS or an archive: hl7_peer.py PORT RULES.

Prints each message as a line of JSON. RULES is a JSON file, read anew for each message, that says how to answer,
by patient ID or under "*".
"""

import asyncio
import itertools
import json
import sys

import hl7
from hl7.mllp import start_hl7_server

CONNECTIONS = itertools.count(1)
REFUSALS = {
    "error": ("AE", "ERR|||204^Unknown key identifier^HL70357|E||||No such patient"),
    "unsupported": ("AR", "ERR|||200^Unsupported message type^HL70357|E"),
    "busy": ("AR", "ERR|||207^Application internal error^HL70357|E"),
}


def fields(message, segment):
    """By "3" for a whole field as written, and by "3.1" for a component, unescaped."""
    found = {"name": str(segment[0])}
    for number, field in enumerate(segment):
        found[str(number)] = str(field)
        first = field[0]
        for place, component in enumerate([first] if isinstance(first, str) else first, 1):
            if number > 2 or found["name"] != "MSH":
                found[f"{number}.{place}"] = message.unescape(str(component))
    return found


def answers(message, rule):
    def ack(code, *more):
        return hl7.parse("\r".join([str(message.create_ack(code)).strip("\r"), *more]))

    is_new_order = "\rORC|SN|" in str(message)
    number = [f"ORC|NA|H{message['ORC.F3']}^HIS|{message['ORC.F3']}"] if is_new_order else []
    if rule in REFUSALS:
        return [ack(*REFUSALS[rule])]
    if rule == "wrong-id":
        wrong = ack("AA")
        wrong["MSA.F2"] = "ANOTHER"
        return [wrong]
    return {
        "accept": [ack("AA")],
        "number": [ack("AA", *number)],
        "commit": [ack("CA")],
        "commit-then-number": [ack("CA"), ack("AA", *number)],
        "commit-then-error": [ack("CA"), ack(*REFUSALS["error"])],
    }[rule]


def rule_for(message):
    with open(sys.argv[2], encoding="utf-8") as file:
        rules = json.load(file)
    return rules.get(message["PID.F3"], rules["*"])


async def serve(reader, writer):
    connection = next(CONNECTIONS)
    try:
        while True:
            block = await reader.readblock()
            message = hl7.parse(block.decode("latin-1" if b"|8859/1\r" in block else "utf-8"))
            rule = rule_for(message)
            segments = [fields(message, segment) for segment in message]
            print(json.dumps({"connection": connection, "rule": rule, "segments": segments}))
            while rule == "stall":
                await asyncio.sleep(0.05)
                rule = rule_for(message)
            for answer in answers(message, rule):
                writer.writemessage(answer)
            await writer.drain()
    except (asyncio.IncompleteReadError, ConnectionError):
        writer.close()


async def main():
    server = await start_hl7_server(serve, "127.0.0.1", int(sys.argv[1]), encoding="utf-8", limit=1 << 24)
    print("listening")
    await server.serve_forever()


asyncio.run(main())
