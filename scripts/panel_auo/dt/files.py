# SPDX-License-Identifier: GPL-2.0
"""Reading a user's board and overlays, from source or from blobs."""

import codecs
import functools
import os
import re
import subprocess
import tempfile
import unicodedata
from pathlib import Path
from typing import Iterator, NamedTuple, Sequence

from .. import CHECKOUT, Failure, NotInstalled
from . import Finding, note, parameters, pi_loader, warning
from .tree import Tree

MAX_BYTES = 16 * 2 ** 20

MAGIC = b"\xd0\x0d\xfe\xed"
_MOST_DELETIONS = 100
_COMMENT_OR_STRING = re.compile(r'(?s)/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\\n])*"')


class Given(NamedTuple):
    path: Path
    parameters: Sequence[str] = ()  # NAME or NAME=VALUE, as in config.txt


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            raw = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise Failure(f"cannot read it: {error.strerror}") from error

    if len(raw) > MAX_BYTES:
        raise Failure(f"it is larger than {MAX_BYTES >> 20} MiB, which no device tree is")
    if not raw.strip():
        raise Failure("it is empty")
    if raw.startswith(MAGIC) and len(raw) < max(int.from_bytes(raw[4:8], "big"), 40):
        raise Failure("the blob is cut short")
    return raw


def _decode(raw: bytes) -> str:
    """As an editor may have saved it: with a byte order mark, in UTF-16 or Latin-1, or with CR."""
    utf16 = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = raw.decode("utf-16" if utf16 else "utf-8-sig")
    except UnicodeDecodeError:
        text = raw.decode("latin-1")
    if "\0" in text:
        raise Failure("it is neither a device tree blob nor device tree source")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _code(text: str) -> str:
    """With comments and strings blanked, and all else in its place."""
    return _COMMENT_OR_STRING.sub(lambda found: re.sub(r"[^\n]", " ", found[0]), text)


def _pasted_character(text: str, name: str) -> str:
    stray = re.search(r"[^\x00-\x7f]", _code(text))
    if not stray:
        return ""
    line = text.count("\n", 0, stray.start()) + 1
    called = unicodedata.name(stray[0], "character").lower()
    return (f"{name}, line {line}, has a {called} (U+{ord(stray[0]):04X}), as text pasted from a "
            "web page may; type it again in plain ASCII")


def _run(command: Sequence[str | Path], data: bytes, cwd: Path) -> bytes:
    try:
        done = subprocess.run(command, input=data, capture_output=True, cwd=cwd,
                              env=os.environ | {"LC_ALL": "C"})
    except FileNotFoundError as error:
        raise NotInstalled(str(command[0])) from error
    if done.returncode:
        raise Failure(done.stderr.decode(errors="replace").strip())
    return done.stdout


@functools.cache
def _kernel_includes() -> list[Path]:
    """Those of KSRC, of the source that a checkout unpacks, or else of installed headers."""
    kernel = os.environ.get("KSRC", "")
    if not kernel and CHECKOUT:
        kernel = subprocess.run([CHECKOUT / "scripts/install/kernel-source", "default"],
                                text=True, stdout=subprocess.PIPE).stdout.strip()
    if not kernel:
        return [path.parent for path in Path("/usr/src").glob("*/include/dt-bindings")][-1:]

    includes = [Path(kernel, "scripts/dtc/include-prefixes").resolve()]
    for arch in "arm64", "arm", "riscv":
        boards = Path(kernel, "arch", arch, "boot/dts").resolve()
        includes += sorted(Path(folder) for folder, _, _ in os.walk(boards))
    return includes


def _preprocess(text: str, path: Path) -> bytes:
    """The kernel's files are looked for only if the source turns out to need them."""
    name = "".join(char if char.isprintable() and char not in '"\\' else "?" for char in path.name)
    data = f'#line 1 "{name}"\n{text}\n'.encode()
    command = ["cpp", "-nostdinc", "-undef", "-D__DTS__", "-x", "assembler-with-cpp"]
    try:
        return _run([*command, "-"], data, path.parent)
    except Failure as failure:
        if not re.search("No such file|no include path", str(failure)):
            raise
    try:
        return _run([*command, *(f"-I{folder}" for folder in _kernel_includes()), "-"], data,
                    path.parent)
    except Failure as failure:
        raise Failure(f"{failure}\nIf that is one of the kernel's files, name its source tree "
                      "with KSRC=, or check the .dtb instead.") from failure


def compile_plainly(text: str) -> bytes:
    """With no preprocessor, as a distribution's tool for overlays does."""
    return _run(["dtc", "-q", "-@", "-I", "dts", "-O", "dtb", "-"], text.encode(), Path("/"))


def compile_source(text: str, path: Path, symbols: bool = False) -> bytes:
    """As the kernel would, so that it may include the kernel's headers and boards."""
    flags = ["-q", "-@"] if symbols else ["-q"]
    try:
        return _run(["dtc", *flags, "-I", "dts", "-O", "dtb", "-i", ".", "-"],
                    _preprocess(text, path), path.parent)
    except NotInstalled:
        raise
    except Failure as failure:
        blamed = [path.parent / name for name in re.findall(r"(\S+?):\d+", str(failure))]
        sources = [(text, path.name), *((_decode(_read(other)), other.name)
                                        for other in blamed if other.is_file())]
        pasted = next(filter(None, (_pasted_character(*source) for source in sources)), "")
        raise Failure(pasted or f"it does not compile:\n{failure}") from failure


def _idle_deletions(text: str, path: Path, blob: bytes) -> Iterator[Finding]:
    """Those that the overlay compiles to the same blob without."""
    deletions = re.finditer(r"/delete-(property|node)/\s*([^;\s]+)\s*;", _code(text))
    for found in list(deletions)[:_MOST_DELETIONS]:
        if compile_source(text[:found.start()] + text[found.end():], path, True) == blob:
            line = text.count("\n", 0, found.start()) + 1
            yield warning(f"{path.name}:{line}", f"/delete-{found[1]}/ {found[2]} has no effect, "
                          "as an overlay cannot delete from its board",
                          "override it, disable its node, or change the board's own source")


def _blob(path: Path, symbols: bool) -> tuple[bytes, str]:
    """And its source, if the file is that."""
    raw = _read(path)
    if raw.startswith(MAGIC):
        return raw, ""
    text = _decode(raw)
    return compile_source(text, path, symbols), text


def _check_fit(board: Tree, overlay: Tree) -> None:
    if not overlay.is_overlay:
        raise Failure("it is not an overlay; name the board first, and only one")

    labels = board.find("/__symbols__")
    fixups = overlay.find("/__fixups__")
    if fixups and not labels:
        raise Failure("the board has no labels for it to use; compile the board with dtc -@")
    if fixups and labels and (missing := sorted(fixups.properties.keys() - labels.properties)):
        raise Failure(f"the board has no label {', '.join(missing)}")


def apply(board: Tree, overlay: Tree) -> Tree:
    """As U-Boot does."""
    _check_fit(board, overlay)
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        (scratch / "board").write_bytes(board.blob)
        (scratch / "overlay").write_bytes(overlay.blob)
        _run(["fdtoverlay", "-i", "board", "-o", "result", "overlay"], b"", scratch)
        return Tree((scratch / "result").read_bytes())


def split(argument: Path) -> Given:
    """FILE,NAME=VALUE,NAME, as in config.txt. A file's own name may have commas too."""
    parts = argument.name.split(",")
    for count in range(len(parts), 0, -1):
        if (path := argument.parent / ",".join(parts[:count])).is_file():
            return Given(path, parts[count:])
    return Given(argument)


def _mapped(overlay: Given, board: Tree) -> Given:
    """Raspberry Pi's firmware loads another overlay where the map beside this one says so."""
    overlay_map = overlay.path.with_name("overlay_map.dtb")
    if not overlay_map.is_file() or not pi_loader.is_a_pi(board):
        return overlay
    name, given = pi_loader.mapped(overlay.path.stem, Tree(_read(overlay_map)), board)
    return Given(overlay.path.with_name(Path(name).name + overlay.path.suffix),
                 [*given, *overlay.parameters])


def _refused_parameters(result: pi_loader.Result, path: Path) -> Iterator[Finding]:
    """A wrong name or value is the user's mistake, and stops us."""
    for name, why in result.refused.items():
        if isinstance(why, Failure):
            raise why
        yield warning(path.name, f"the parameter {name} has a form that this tool does not know, "
                      "so it was not applied", "check /sys/firmware/fdt")


def _idle_parts(overlay: Tree, given: Given, result: pi_loader.Result) -> Iterator[Finding]:
    applied = {each.partition("=")[0] for each in given.parameters} - result.refused.keys()
    idle = []
    if others := [name for name in parameters.names(overlay) if name not in applied]:
        idle.append(f"the dtoverlay parameters {' '.join(others)}")
    if result.dormant == 1:
        idle.append("1 __dormant__ fragment")
    elif result.dormant:
        idle.append(f"{result.dormant} __dormant__ fragments")
    if idle:
        yield note(given.path.name, f"not applied: {', and '.join(idle)}",
                   "give any that you use as FILE,NAME=VALUE")


def _apply_as_booted(board: Tree, overlay: Tree, given: Given, findings: list[Finding]) -> Tree:
    has_pi_features = bool(given.parameters or parameters.names(overlay)) \
        or any(node.name == "__dormant__" for node in overlay.nodes)
    if not has_pi_features and not pi_loader.is_a_pi(board):
        return apply(board, overlay)

    _check_fit(board, overlay)
    result = pi_loader.apply(board, overlay, given.parameters)
    findings += _refused_parameters(result, given.path)
    findings += _idle_parts(overlay, given, result)
    if not pi_loader.is_a_pi(board):
        result.tree.private_labels = set()
    if hidden := sorted(pi_loader.labels_used(overlay) & board.private_labels):
        findings.append(warning(given.path.name, f"it uses {', '.join(hidden)} of an earlier "
                                "overlay, and Raspberry Pi's firmware keeps such labels private",
                                "list them in that overlay's __exports__"))
    return result.tree


def assemble(board: Given, overlays: Sequence[Given] = (),
             labels: bool = False) -> tuple[Tree, list[Finding]]:
    """The board with its overlays applied in order, and what is to be said of those."""
    findings = list[Finding]()
    path = board.path
    try:
        tree = Tree(_blob(path, labels or bool(overlays))[0])
        if tree.is_overlay:
            raise Failure("it is an overlay, whose supplies and PWM are in another file; "
                          "name its board first")
        if board.parameters:
            result = pi_loader.with_parameters(tree, board.parameters)
            findings += _refused_parameters(result, path)
            tree = result.tree

        for overlay in overlays:
            path = overlay.path
            overlay = _mapped(overlay, tree)
            path = overlay.path
            blob, text = _blob(path, True)
            tree = _apply_as_booted(tree, Tree(blob), overlay, findings)
            findings += _idle_deletions(text, path, blob)
    except Failure as failure:
        raise Failure(f"{path}: {failure}") from failure
    return tree, findings


def load(board: Path, overlays: Sequence[Path] = (),
         labels: bool = False) -> tuple[Tree, list[Finding]]:
    """The board with its overlays applied, from a command's arguments."""
    return assemble(split(board), [split(overlay) for overlay in overlays], labels)
