"""Builds the wheel for pip (PEP 517).

It needs nothing from the network, which a cluster may lack, and it records where the launcher
beside this folder is, so that the package finds its own sonde.
"""

from __future__ import annotations

import base64
import hashlib
import zipfile
from pathlib import Path

VERSION = "0.1.0"
INFO = f"sonde-{VERSION}.dist-info"
METADATA = f"""Metadata-Version: 2.1
Name: sonde
Version: {VERSION}
Summary: Emulates, calibrates and optimises a slow function, with sonde
Requires-Python: >=3.9
"""
WHEEL = "Wheel-Version: 1.0\nGenerator: sonde\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    here = Path(__file__).resolve().parent
    files = {f"sonde/{file.name}": file.read_bytes() for file in (here / "sonde").iterdir() if file.is_file()}
    for launcher in here.parent / "sonde", here.parent / "bin" / "sonde":
        if launcher.is_file():
            files["sonde/launcher.txt"] = bytes(launcher)
    files[f"{INFO}/METADATA"] = METADATA.encode()
    files[f"{INFO}/WHEEL"] = WHEEL.encode()
    record = [f"{name},sha256={digest(content)},{len(content)}\n" for name, content in files.items()]
    files[f"{INFO}/RECORD"] = "".join([*record, f"{INFO}/RECORD,,\n"]).encode()
    name = f"sonde-{VERSION}-py3-none-any.whl"
    with zipfile.ZipFile(Path(wheel_directory) / name, "w") as wheel:
        for path, content in files.items():
            wheel.writestr(path, content)
    return name


def digest(content: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
