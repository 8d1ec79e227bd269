# SPDX-License-Identifier: GPL-2.0
"""check-capture: judge what a logic analyser or a scope saw on a real board.

A reader turns a file into chunks of samples, a probe turns one channel's samples
into edges, and the judge applies the virtual board's rules to those. Every time
and every measurement carries the range that it may really be in.
"""
