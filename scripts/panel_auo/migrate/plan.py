# SPDX-License-Identifier: GPL-2.0
"""The whole overlay, and the check of its result."""

import re

from ..dt import Finding, binding, check, files
from ..dt.tree import Node, Tree
from ..models import Model
from . import Refusal, light, supplies, video
from .overlay import Block, Overlay, strings

_CARRIED = re.compile(r"(power|vled|vedid)-supply|(enable|vled-enable|hpd)-gpios|no-hpd|pwms|label"
                      r"|default-brightness|ddc-i2c-bus|rotation|pinctrl-.*")


def _can_stay(tree: Tree, model: Model, old: Node) -> bool:
    """An overlay cannot delete, so a node with anything that has to go is replaced."""
    if old.parent and old.parent.name == "aux-bus":
        return True  # its host looks for it by name
    return not binding.unknown(old) and not video.needs_new_ports(tree, model, old) \
        and ("panel-timing" not in old.children or video.keeps_timing(model, old))


def _replace(old: Node, overlay: Overlay) -> Block:
    overlay.at(old, "The old panel. An overlay cannot delete what is wrong in it, so a new node "
               "takes its place.").properties["status"] = '"disabled"'
    panel = overlay.add(old.parent or old, "panel-auo")
    panel.properties = {"compatible": ""} | {name: overlay.copy(old, name)
                                             for name in old.properties if _CARRIED.fullmatch(name)}
    return panel


def _write(tree: Tree, model: Model, old: Node) -> Overlay:
    overlay, in_place = Overlay(tree), _can_stay(tree, model, old)
    video.refuse_a_wrong_link(tree, model, old, overlay)

    panel = overlay.at(old) if in_place else _replace(old, overlay)
    panel.properties["compatible"] = strings(model.compatible, *video.other_compatibles(tree, old))
    if in_place and old.disabled_by() is old:
        panel.properties["status"] = '"okay"'

    supplies.move(tree, model, old, panel, overlay)
    light.move(tree, model, old, panel, overlay)
    video.tell_host(tree, model, old, panel, overlay)
    video.set_timing(tree, model, old, panel, overlay, in_place)
    if not in_place:
        video.connect(tree, model, old, panel, overlay)
    return overlay


def _findings(tree: Tree, model: Model, old: Node, overlay: Overlay) -> list[Finding]:
    result = files.apply(tree, Tree(files.compile_plainly(overlay.source([]))))
    node = next(node for node in result.nodes if model.compatible in node.strings("compatible")
                and (node.path == old.path and node.disabled_by() is not node
                     or not tree.find(node.path)))
    return list(dict.fromkeys(check.panel(result, model, node)))


def _enable_what_is_needed(tree: Tree, findings: list[Finding], overlay: Overlay) -> bool:
    """Many boards ship their display's output wired, but disabled. Returns whether any was."""
    nodes = [node for finding in findings if finding.disabled
             and (node := tree.find(finding.disabled))
             and "status" not in overlay.at(node).properties]
    for node in nodes:
        overlay.at(node, "The panel needs it.").properties["status"] = '"okay"'
        overlay.assumed.append(f"{node.path}, which was disabled, is fitted and has its pins "
                               "set up.")
    return bool(nodes)


def migrate(tree: Tree, model: Model, old: Node) -> tuple[str, list[Finding]]:
    """The overlay's source, and what is still to be said of the board with it applied."""
    if not tree.find("/__symbols__"):
        raise Refusal("the blob has no labels, so no overlay can refer to its nodes. Build it "
                      'again with "make DTC_FLAGS=-@ dtbs", or with "dtc -@" from its own source, '
                      "and boot that. This command also takes that source")

    overlay = _write(tree, model, old)
    findings = _findings(tree, model, old, overlay)
    while _enable_what_is_needed(tree, findings, overlay):
        findings = _findings(tree, model, old, overlay)
    if errors := [finding.text for finding in findings if finding.level == "error"]:
        raise Refusal("\n  ".join(["even with an overlay, the board would have errors:", *errors]))

    head = [f"{model.name} in place of {old.path}. Written by panel-auo migrate, and checked "
            'against the board; build it with "dtc -@ -I dts -O dtb".']
    for title, items in (
            ("Before you power the panel, check that:",
             ["The cable has this panel's pinout, and its PWM and LED_EN reach 2.5 V.",
              *dict.fromkeys(overlay.assumed)]),
            ("What no device tree can cure:",
             [finding.text for finding in findings if finding.cured_by == "hardware"]),
            ("What an overlay cannot cure, but the board's own source can:",
             [finding.text for finding in findings if finding.cured_by in ("tree", "migrate")]),
            ("Notes:", [finding.text for finding in findings if finding.level == "note"])):
        head += ["", title, *(f"- {item}" for item in items)] if items else []
    return overlay.source(head), findings
