# SPDX-License-Identifier: GPL-2.0
"""Our binding, applied with dt-schema's tools."""

import functools
import re
import shutil
import subprocess
import tempfile
import zlib
from pathlib import Path

from panel_auo import Failure
from . import TOP, build, debian

BINDING = TOP / "dt-bindings/auo,b156han04.4.yaml"


@functools.cache
def tool(name: str) -> list[str | Path]:
    """The system's, or else that of Debian's backports, unpacked in the cache."""
    if shutil.which(name):
        return [name]
    root = debian.unpacked("dt-schema", "backports", "amd64", "dt-schema")
    return ["env", f"PYTHONPATH={root}/usr/lib/python3/dist-packages", root / "usr/bin" / name]


def kernel_bindings() -> Path:
    return build.source() / "Documentation/devicetree/bindings"


@functools.cache
def _processed() -> Path:
    """The binding and those that it builds on, in the form that dt-validate wants."""
    panels = kernel_bindings() / "display/panel"
    sources = [BINDING, *(panels / f"{name}.yaml"
                          for name in ("panel-common", "panel-timing", "display-timings"))]
    key = zlib.crc32(b"".join(path.read_bytes() for path in sources) + bytes(BINDING))
    processed = build.cache() / f"schema-{key:08x}.json"
    if not processed.exists():
        done = subprocess.run([*tool("dt-mk-schema"), "-j", *sources], text=True,
                              capture_output=True)
        # These tools can complain and still exit 0.
        if done.returncode or done.stderr:
            raise Failure(f"dt-mk-schema rejects the binding:\n{done.stderr}")
        processed.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile("w", dir=processed.parent, delete=False) as partial:
            partial.write(done.stdout)
        Path(partial.name).replace(processed)
    return processed


def violations(blob: bytes) -> list[str]:
    """What our binding has against the nodes that it describes."""
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "tree.dtb").write_bytes(blob)
        done = subprocess.run(
            [*tool("dt-validate"), "-s", _processed(), "-l", BINDING.name, "tree.dtb"],
            cwd=scratch, text=True, errors="replace", capture_output=True)
    if done.returncode:
        raise Failure(f"dt-validate cannot read it: {done.stderr.strip().splitlines()[-1]}")

    # It also remarks on other nodes' properties, whose bindings we have not given it.
    return [re.sub(r"False schema does not allow .*", "not allowed here", " ".join(found.split()))
            for found in re.findall(r"(?m)^\S*tree\.dtb: (.*(?:\n\t.*)*?)\n\s*[Ff]rom schema",
                                    done.stderr)]
