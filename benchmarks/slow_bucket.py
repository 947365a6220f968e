"""As much of S3 as a drain needs, over a folder on loopback, with each connection held to a rate."""
import re
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, quote, unquote, urlsplit

BLOCK = 1 << 20


class Bucket(ThreadingHTTPServer):
    request_queue_size = 64

    def __init__(self, folder, bytes_per_second):
        super().__init__(("127.0.0.1", 0), Handler)
        self.folder, self.rate, self.parts = folder, bytes_per_second, {}
        self.url = f"http://127.0.0.1:{self.server_port}"
        threading.Thread(target=self.serve_forever, daemon=True).start()


def tag(path):
    return f'"{path.stat().st_mtime_ns}"'


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def log_message(self, *unused):
        pass

    def target(self):
        url = urlsplit(self.path)
        key = unquote(url.path).split("/", 2)[2:]
        return self.server.folder.joinpath(*key), {name: value[0] for name, value in parse_qs(url.query, True).items()}

    def answer(self, status, text="", length=None, **headers):
        self.send_response(status)
        for name, value in {"Content-Length": len(text) if length is None else length, **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(text.encode())

    def paced(self, size):
        """The offsets and lengths of a transfer's blocks, each when it is due."""
        start = time.perf_counter()
        for done in range(0, size, BLOCK):
            count = min(BLOCK, size - done)
            time.sleep(max(0, start + (done + count) / self.server.rate - time.perf_counter()))
            yield done, count

    def do_HEAD(self):
        path, _ = self.target()
        if not path.is_file():
            return self.answer(404)
        self.answer(200, length=path.stat().st_size, ETag=tag(path), **{"Last-Modified": self.date_time_string()})

    def do_GET(self):
        path, query = self.target()
        if "list-type" in query:
            files = sorted(one for one in (path / query["prefix"]).rglob("*") if one.is_file())
            return self.answer(200, "<ListBucketResult><EncodingType>url</EncodingType>" + "".join(
                f"<Contents><Key>{quote(str(one.relative_to(path)))}</Key><Size>{one.stat().st_size}</Size><ETag>{tag(one)}</ETag>"
                "<LastModified>2024-01-01T00:00:00Z</LastModified></Contents>" for one in files) + "</ListBucketResult>")
        if not path.is_file():
            return self.answer(404, "<Error><Code>NoSuchKey</Code></Error>")
        asked = re.fullmatch(r"bytes=(\d+)-(\d+)", self.headers.get("Range", ""))
        first, last = map(int, asked.groups()) if asked else (0, path.stat().st_size - 1)
        self.answer(206 if asked else 200, length=last + 1 - first, ETag=tag(path))
        with open(path, "rb") as file:
            for done, count in self.paced(last + 1 - first):
                self.connection.sendfile(file, first + done, count)

    def do_PUT(self):
        path, query = self.target()
        size = int(self.headers.get("X-Amz-Decoded-Content-Length", self.headers["Content-Length"]))
        body = b"".join(self.rfile.read(count) for _, count in self.paced(int(self.headers["Content-Length"])))
        if size != len(body):
            body = unchunked(body)
        if "partNumber" in query:
            self.server.parts[int(query["partNumber"])] = body
            return self.answer(200, ETag='"part"')
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(body)
        self.answer(200, ETag=tag(path))

    def do_POST(self):
        path, query = self.target()
        self.rfile.read(int(self.headers.get("Content-Length", 0)))
        if "uploadId" in query:
            path.parent.mkdir(parents=True, exist_ok=True)
            with open(path, "wb") as file:
                file.writelines(self.server.parts.pop(number) for number in sorted(self.server.parts))
        self.answer(200, "<Result><UploadId>1</UploadId></Result>")

    def do_DELETE(self):
        self.target()[0].unlink(missing_ok=True)
        self.answer(204)


def unchunked(body):
    """Over plain HTTP the SDK signs a body chunk by chunk."""
    chunks, at = [], 0
    while size := int(body[at:body.index(b";", at)], 16):
        at = body.index(b"\n", at) + 1
        chunks.append(body[at:at + size])
        at += size + 2
    return b"".join(chunks)
