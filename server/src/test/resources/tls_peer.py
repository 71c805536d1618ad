"""The other side of Gantry's TLS, on Python's ssl module.

tls_peer.py FOLDER send PORT VERSION NAME MESSAGE  sends HL7, as NAME unless that is "-"
tls_peer.py FOLDER mllp|syslog NAME AUTHORITY      listens as NAME, and demands a certificate from AUTHORITY
"""
import base64
import re
import socket
import ssl
import sys
from xml.etree import ElementTree

folder, role, *arguments = sys.argv[1:]


def context(side, name, authority):
    made = ssl.SSLContext(side)
    made.verify_mode = ssl.CERT_REQUIRED
    made.load_verify_locations(f"{folder}/{authority}.crt")
    if name != "-":
        made.load_cert_chain(f"{folder}/{name}.crt", f"{folder}/{name}.key")
    return made


def until(stream, end):
    read = b""
    while not read.endswith(end):
        byte = stream.read(1)
        if not byte:
            raise EOFError("closed")
        read += byte
    return read[: -len(end)].decode()


def send(port, version, name, message):
    client = context(ssl.PROTOCOL_TLS_CLIENT, name, "ca")
    client.minimum_version = client.maximum_version = ssl.TLSVersion["TLSv" + version.replace(".", "_")]
    with client.wrap_socket(socket.create_connection(("127.0.0.1", port), 30), server_hostname="localhost") as line:
        line.sendall(b"\x0b" + message.encode() + b"\x1c\r")
        print(line.version(), until(line.makefile("rb"), b"\x1c\r"))


def mllp(line, stream):
    message = until(stream, b"\x1c\r")
    print("message", message.replace("\r", " "))
    line.sendall(f"\x0bMSH|^~\\&|||||20300101||ACK|1|P|2.5.1\rMSA|AA|{message.split('|')[9]}\r\x1c\r".encode())


def syslog(line, stream):
    """Prints a message as one line, and hangs up after one that has the word HANGUP."""
    message = stream.read(int(until(stream, b" "))).decode()
    header = re.match(r"<85>1 \d{4}-\d\d-\d\dT[\d:]{8}(\.\d{1,6})?Z \S+ Gantry - IHE\+RFC-3881 - \ufeff", message)
    audit = ElementTree.fromstring(message[header.end() :].encode())
    event = audit.find("EventIdentification")
    words = [code.get("csd-code") for code in event if code.get("csd-code")]
    words += [event.get("EventActionCode"), event.get("EventOutcomeIndicator")]
    words += [f"{user.get('UserID')}@{user.get('NetworkAccessPointID', '')}" for user in audit.iter("ActiveParticipant")]
    words += [each.get("ParticipantObjectID") for each in audit.iter("ParticipantObjectIdentification")]
    words += [base64.b64decode(query.text).decode() for query in audit.iter("ParticipantObjectQuery")]
    hang_up = "HANGUP" in " ".join(words)
    if hang_up:
        stream.close()
        line.close()
    print("audit", *words)
    return hang_up


def listen(name, authority):
    server = context(ssl.PROTOCOL_TLS_SERVER, name, authority)
    listener = socket.create_server(("127.0.0.1", 0))
    print("port", listener.getsockname()[1])
    while True:
        try:
            with server.wrap_socket(listener.accept()[0], server_side=True) as line, line.makefile("rb") as stream:
                while not {"mllp": mllp, "syslog": syslog}[role](line, stream):
                    pass
        except (OSError, EOFError) as end:
            print("ended", end)


(send if role == "send" else listen)(*arguments)
