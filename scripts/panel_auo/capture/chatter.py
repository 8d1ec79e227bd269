# SPDX-License-Identifier: GPL-2.0
"""A rail on a logic input. As it ramps through the threshold, noise makes many edges of one."""

from itertools import pairwise

from .ranges import UNKNOWN, Range
from .trace import MAX_NOTES, Edge, Reading, Trace

_SAMPLES = 3.5
_RAMP_S = 0.01  # the longest that is lawful, and so the longest pause within one
_LONGEST_S = 0.1  # of chatter on any ramp
_TOO_QUICK_S = 0.5e-3  # for a rail to go and come back
_PAUSE_S = 1e-3  # longer may be a real off time


def _bursts(edges: list[Edge], pause: float) -> list[list[Edge]]:
    bursts: list[list[Edge]] = []
    for edge in edges:
        if not bursts or edge.at.value - bursts[-1][-1].at.value > pause:
            bursts.append([])
        bursts[-1].append(edge)
    return bursts


def join(trace: Trace, signal: str, resolution: float) -> None:
    pause = max(_RAMP_S, _SAMPLES * resolution)
    bursts, trace.edges = _bursts(trace.edges, pause), []
    for burst in bursts:
        first, last = burst[0].at, burst[-1].at
        took, comes_back = last.value - first.value, len(burst) % 2 == 0
        doubtful = False
        if len(burst) == 1 or took > _LONGEST_S:
            trace.edges += burst
            continue

        if not comes_back:
            when = Range(first.value + took / 2, first.least, last.most)
            trace.edges.append(Edge(burst[0].high, when, when))
            doubtful = any(later.at.value - edge.at.value > max(_PAUSE_S, _SAMPLES * resolution)
                           for edge, later in pairwise(burst))
        elif first.value - trace.start < pause:
            trace.start = last.most  # the capture began in the chatter
        elif trace.end - last.value < pause:
            trace.end = first.least
        elif took < _TOO_QUICK_S:
            doubtful = True
        else:
            trace.edges += burst
            continue

        if len(trace.notes) < MAX_NOTES:
            trace.notes.append(
                f"{signal} changes {len(burst)} times in {took * 1e3:.3g} ms at {first.value:.6f} "
                f"s, which is taken for {'noise' if comes_back else 'one edge that chatters'}")
        if doubtful and signal == "VDD":
            trace.readings.append(Reading("OFF_TIME", first.value, UNKNOWN))
            trace.unjudged["OFF_TIME"] = "VDD may really have dipped; look at it with a scope"
