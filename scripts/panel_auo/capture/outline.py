# SPDX-License-Identifier: GPL-2.0
"""A channel of any length in bounded memory: the least, mean and most of each run of samples."""

import numpy as np

from .samples import Array, Chunk


class Outline:
    def __init__(self, most_runs: int, together: int = 1) -> None:
        self.together = together  # samples to a run; it doubles as the channel grows
        self._most_runs = most_runs
        self._parts: list[Array] = []  # rows of time, least, mean and most
        self._rest: Array = np.zeros((2, 0))

    def _runs(self, samples: Array, size: int) -> Array:
        seconds, values = samples[0, ::size], samples[1].reshape(-1, size)
        return np.array([seconds, values.min(axis=1), values.mean(axis=1), values.max(axis=1)])

    def feed(self, chunk: Chunk) -> None:
        samples = np.hstack([self._rest, [chunk.seconds, chunk.values]])
        whole = samples.shape[1] // self.together * self.together
        self._parts.append(self._runs(samples[:, :whole], self.together))
        self._rest = samples[:, whole:]

        while sum(part.shape[1] for part in self._parts) > self._most_runs:
            runs = np.hstack(self._parts)
            one, other = runs[:, 0:-1:2], runs[:, 1::2]
            self._parts = [np.array([one[0], np.minimum(one[1], other[1]), (one[2] + other[2]) / 2,
                                     np.maximum(one[3], other[3])])]
            self.together *= 2

    def arrays(self) -> tuple[Array, Array, Array, Array]:
        runs = np.hstack(self._parts)
        if not runs.shape[1]:
            runs = self._runs(self._rest, self._rest.shape[1])
        return runs[0], runs[1], runs[2], runs[3]
