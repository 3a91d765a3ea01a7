"""A running `sonde run`, reached through its HTTP API on loopback."""

from __future__ import annotations

import http.client
import json
import re
import subprocess
import threading
from pathlib import Path
from typing import Any

from ._command import LOG, BadInput, SondeError, conclude


class Ended(Exception):
    """The study is over, or sonde has gone."""


class Server:
    def __init__(self, process: subprocess.Popen[str], dir: Path) -> None:
        self.process = process
        self.said: list[str] = []
        self.port = 0
        self.listening = threading.Event()
        self.reader = threading.Thread(target=self.read, daemon=True)
        self.reader.start()
        self.listening.wait()
        if not self.port:
            self.finish()
            raise SondeError("".join(self.said))
        self.token = (dir / "token").read_text(encoding="utf-8").strip()

    def read(self) -> None:
        assert self.process.stderr and self.process.stdout
        with self.process.stderr, self.process.stdout:
            for line in self.process.stderr:
                LOG.info("%s", line.rstrip())
                self.said.append(line)
                found = re.match(r"Dashboard: http://127\.0\.0\.1:(\d+)", line)
                self.port = int(found[1]) if found else self.port
                if self.port and line.startswith("It waits for results"):
                    self.listening.set()
        self.listening.set()

    def call(self, route: str, body: object = None) -> Any:
        # Not urllib, which would send the token through any proxy that the environment names.
        connection = http.client.HTTPConnection("127.0.0.1", self.port)
        try:
            headers = {"Authorization": f"Bearer {self.token}", "Content-Type": "application/json"}
            if body is None:
                connection.request("GET", f"/api/v1/{route}")
            else:
                connection.request("POST", f"/api/v1/{route}", json.dumps(body), headers)
            response = connection.getresponse()
            answer = json.load(response)
        except (ConnectionError, http.client.HTTPException) as gone:
            raise Ended from gone
        finally:
            connection.close()
        if response.status != 200:
            raise (BadInput if response.status in (400, 413) else SondeError)(answer["error"]["message"])
        return answer

    def has_ended(self, patience: float) -> bool:
        self.reader.join(patience)
        return not self.reader.is_alive()

    def finish(self) -> None:
        """Waits for its last analysis."""
        self.reader.join()
        conclude(self.process.wait(), "".join(self.said))
