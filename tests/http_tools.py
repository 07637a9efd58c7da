"""For tests of HTTP itself: clients that misbehave, an event reader, and nginx in a scratch folder."""
import contextlib
import http.client
import json
import socket
import subprocess
from urllib.parse import urlsplit

from harness import ROOT, Reply, wait_until

# `make test` unpacks these here.
NGINX = ROOT / "build/tools/nginx"
PROMTOOL = ROOT / "build/tools/promtool"


def connect(daemon, sent=b"", receive_buffer=None):
    """A plain connection to the daemon, on which `sent` has been sent."""
    address = urlsplit(daemon.url)
    client = socket.socket()
    client.settimeout(60)
    if receive_buffer:
        client.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, receive_buffer)
    client.connect((address.hostname, address.port))
    client.sendall(sent)
    return client


def head(method, path, *headers):
    return "\r\n".join([f"{method} {path} HTTP/1.1", "Host: localhost", *headers, "", ""]).encode()


def read_reply(client):
    response = http.client.HTTPResponse(client)
    response.begin()
    headers = {name.lower(): value for name, value in response.getheaders()}
    return Reply(response.status, headers, response.read())


def assert_problem(reply, status, words=""):
    assert reply.status == status, reply
    assert reply.headers["content-type"] == "application/problem+json"
    assert reply.json["status"] == status and words in reply.json["detail"], reply
    if status in (429, 503):
        assert int(reply.headers["retry-after"]) > 0


def operations(description):
    """Each method, path and operation of an OpenAPI document."""
    return [(method.upper(), path, operation) for path, item in description["paths"].items()
            for method, operation in item.items() if method != "parameters"]


class Events:
    """Iterates over the (type, value) of /v1/events."""

    def __init__(self, daemon, prefix=""):
        token = [f"Authorization: Bearer {daemon.token}"] if daemon.token else []
        self.client = connect(daemon, head("GET", prefix + "/v1/events", *token))
        self.response = http.client.HTTPResponse(self.client)
        self.response.begin()
        assert self.response.status == 200
        assert self.response.getheader("Content-Type") == "text/event-stream"

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.response.close()
        self.client.close()

    def __iter__(self):
        for line in self.response:
            if line.startswith(b"event: "):
                yield line[7:].decode().strip(), json.loads(self.response.readline().removeprefix(b"data: "))

    def until(self, kind, **members):
        return next(value for name, value in self if name == kind and members.items() <= value.items())


def make_certificate(folder):
    """Writes cert.pem and key.pem, and returns the [server] keys that name them."""
    subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256",
                    "-nodes", "-subj", "/CN=sign", "-addext", "subjectAltName=IP:127.0.0.1",
                    "-keyout", folder / "key.pem", "-out", folder / "cert.pem"], check=True,
                   capture_output=True)
    return {"tls_certificate": folder / "cert.pem", "tls_key": folder / "key.pem"}


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def accepts(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextlib.contextmanager
def nginx(folder, server_block):
    """Runs one nginx process on loopback and gives its URL."""
    port = free_port()
    folder.mkdir()
    scratch = "".join(f"{kind}_temp_path {folder}/{kind};"
                      for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {folder}/pid; events {{ worker_connections 1024; }}"
        f"http {{ access_log off; {scratch} server {{ listen 127.0.0.1:{port}; {server_block} }} }}")
    process = subprocess.Popen([NGINX, "-p", folder, "-c", "nginx.conf", "-e", "stderr"])
    try:
        wait_until(lambda: process.poll() is not None or accepts(port), what="nginx")
        assert process.poll() is None
        yield f"http://127.0.0.1:{port}"
    finally:
        process.terminate()
        process.wait()
