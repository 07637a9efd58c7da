"""A real HTTP or HTTPS server on loopback, for dashboards to fetch from."""
import ssl
import threading
from collections.abc import Callable
from email.message import Message
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path


class Exchange(BaseHTTPRequestHandler):
    server: "SourceServer"

    def do_GET(self) -> None:
        self.server.requests.append((self.path, self.headers))
        answer = self.server.routes.get(self.path.split("?")[0])
        try:
            if callable(answer):
                answer(self)
            else:
                self.reply(answer or b"", 404 if answer is None else 200)
        except OSError:
            pass  # the daemon hangs up on what it refuses

    def reply(self, body: bytes | str = b"", status: int = 200,
              headers: dict[str, str] | None = None) -> None:
        data = body.encode() if isinstance(body, str) else body
        self.send_response(status)
        for name, value in {"Content-Length": str(len(data)), **(headers or {})}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(data)

    def stall(self) -> None:
        self.server.closing.wait()

    def log_message(self, format: str, *args: object) -> None:
        pass


class SourceServer(ThreadingHTTPServer):
    """`routes` maps a path to its body, or to a function of the Exchange. `certificate` holds its key too."""

    request_queue_size = 64

    def __init__(self, certificate: Path | None = None) -> None:
        super().__init__(("127.0.0.1", 0), Exchange)
        self.routes: dict[str, bytes | str | Callable[[Exchange], None]] = {}
        self.requests: list[tuple[str, Message]] = []
        self.closing = threading.Event()
        self.url = f"http{'s' if certificate else ''}://127.0.0.1:{self.server_address[1]}"
        if certificate:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(certificate)
            self.socket = context.wrap_socket(self.socket, server_side=True)
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()

    def close(self) -> None:
        self.closing.set()
        self.shutdown()
        self.server_close()
