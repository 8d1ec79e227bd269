# SPDX-License-Identifier: GPL-2.0
"""sigrok's session files: a zip of metadata and chunks of samples."""

import re
import zipfile
import zlib
from pathlib import Path
from typing import Iterator, Sequence

import numpy as np

from .. import Failure
from . import units
from .samples import Chunk, Timebase, refuse_past_the_limit

_SAMPLES_AT_ONCE = 2 ** 20
_MOST_METADATA = 2 ** 20
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError)


class Session:
    def __init__(self, path: Path, timebase: Timebase) -> None:
        try:
            self._zip = zipfile.ZipFile(path)
            refuse_past_the_limit(sum(member.file_size for member in self._zip.infolist()),
                                  "it unpacks to")
            with self._zip.open("metadata") as file:
                text = file.read(_MOST_METADATA).decode(errors="replace")
        except KeyError as error:
            if "header" in self._zip.namelist():
                raise Failure("it is DSView's own format; in DSView, use File, Export, and save a "
                              "CSV or a VCD") from error
            raise Failure("it is a zip file but no sigrok session; from Saleae's software, "
                          "export CSV") from error
        except _DAMAGE as error:
            raise Failure(f"the zip file is damaged: {error}") from error

        if len(re.findall(r"(?m)^\[device ", text)) > 1:
            raise Failure("it has several devices; save the one with the panel's signals")
        keys = dict(re.findall(r"(?m)^([\w ]+?) *= *(.*?)\r?$", text))
        width = keys.get("unitsize", "1")
        self._width = int(width) if re.fullmatch(r"\d{1,2}", width) else 0
        self._logic_file = keys.get("capturefile", "logic-1")

        # Some list every probe that the device has, and save only the first bytes.
        self._channels = [(found[1], int(found[2])) for key in keys
                          if (found := re.fullmatch(r"(probe|analog)([1-9]\d{0,3})", key))
                          and (found[1] == "analog" or int(found[2]) <= 8 * self._width)]
        self.names = [keys[f"{kind}{number}"].replace("\\s", " ").replace("\\\\", "\\")
                      for kind, number in self._channels]
        self.numbers = [number for _, number in self._channels]
        self.notes: list[str] = []

        rate = timebase.rate or units.rate(keys.get("samplerate", ""))
        if not rate:
            raise Failure(f"its sample rate is {keys.get('samplerate') or 'missing'}, so its times "
                          "are unknown; give it with --rate")
        self.resolution = 1 / rate

    def is_logic(self, channel: int) -> bool:
        return self._channels[channel][0] == "probe"

    def _blocks(self, stem: str, width: int) -> Iterator[tuple[int, bytes]]:
        """Whole samples, and the number of the first."""
        members = sorted((int(found[1] or 1), name) for name in self._zip.namelist()
                         if (found := re.fullmatch(re.escape(stem) + r"(?:-(\d{1,9}))?", name)))
        if [number for number, _ in members] != list(range(1, len(members) + 1)):
            raise Failure(f"a chunk of {stem} is missing")

        first, rest = 0, b""
        try:
            for _, name in members:
                with self._zip.open(name) as file:
                    while block := file.read(_SAMPLES_AT_ONCE * min(width, 4)):
                        block = rest + block
                        count = len(block) // width
                        rest = block[count * width:]
                        if count:
                            yield first, block[:count * width]
                        first += count
        except _DAMAGE as error:
            raise Failure(f"the zip file is damaged: {error}") from error

    def _logic(self, channels: Sequence[int]) -> Iterator[Chunk]:
        for first, block in self._blocks(self._logic_file, self._width):
            samples = np.frombuffer(block, np.uint8).reshape(-1, self._width)
            for channel in channels:
                byte, bit = divmod(self._channels[channel][1] - 1, 8)
                levels = samples[:, byte] & (1 << bit)
                kept = np.r_[0, np.flatnonzero(levels[1:] != levels[:-1]) + 1, len(levels) - 1]
                yield Chunk(channel, (first + kept) * self.resolution, levels[kept] != 0)

    def chunks(self, channels: Sequence[int]) -> Iterator[Chunk]:
        if logic := [channel for channel in channels if self.is_logic(channel)]:
            yield from self._logic(logic)

        for channel in channels:
            if not self.is_logic(channel):
                for first, block in self._blocks(f"analog-1-{self._channels[channel][1]}", 4):
                    volts = np.frombuffer(block, "<f4")
                    seconds = np.arange(first, first + len(volts), dtype=float)
                    yield Chunk(channel, np.multiply(seconds, self.resolution, seconds), volts)
