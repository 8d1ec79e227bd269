# SPDX-License-Identifier: GPL-2.0
"""The whole change, and the check of its result."""

import re
import textwrap
from dataclasses import dataclass

from ..dt import Finding, binding, check, graph
from ..dt.tree import Node, Tree
from ..models import Model
from . import Refusal, Unlabelled, light, supplies, video
from .adding import add, outputs
from .wiring import Wiring
from .overlay import Block, Method, Overlay, strings

_CARRIED = re.compile(r"(power|vled|vedid)-supply|(enable|vled-enable|hpd)-gpios|no-hpd|pwms|label"
                      r"|default-brightness|ddc-i2c-bus|rotation|pinctrl-.*")


@dataclass(frozen=True)
class Plan:
    overlay: Overlay
    tree: Tree  # the result
    panel: Node  # in that
    old_path: str  # empty if the panel was added
    findings: list[Finding]  # what is still to be said of the result

    @property
    def place(self) -> str:
        return f"in place of {self.old_path}" if self.old_path else \
            f"on {graph.senders(self.tree, self.panel)[0].path}"

    def remarks(self) -> list[tuple[str, list[str]]]:
        """What the user has to read, under headings."""
        def cured_by(*how: str) -> list[str]:
            return [finding.text for finding in self.findings if finding.cured_by in how]

        return [(title, items) for title, items in (
            ("Before you power the panel, check that:",
             ["The cable has this panel's pinout, and its PWM and LED_EN reach 2.5 V.",
              *dict.fromkeys(self.overlay.assumed)]),
            ("What this will break:", self.overlay.breaks),
            ("What else changes:", self.overlay.side_effects),
            ("What this wiring gives up:", self.overlay.given_up),
            ("What no device tree can cure:", cured_by("hardware")),
            ("What is left for the board's own source to cure:", cured_by("tree", "migrate")),
            ("Notes:", cured_by(""))) if items]


def _has_to_go(tree: Tree, model: Model, old: Node, lit_by_enable: bool) -> list[str]:
    """The old node's properties and children that would be wrong in ours."""
    names = binding.unknown(old)
    if lit_by_enable:
        names.append("enable-gpios")
    if "panel-timing" in old.children and not video.keeps_timing(model, old):
        names.append("panel-timing")
    if video.needs_new_ports(tree, model, old):
        names += [name for name in old.children if name.split("@")[0] in ("port", "ports")]
    return names


def _replace(old: Node, unwanted: list[str], overlay: Overlay) -> Block:
    overlay.at(old, "The old panel. An overlay cannot delete what is wrong in it, so a new node "
               "takes its place.").properties["status"] = '"disabled"'
    panel = overlay.add(old.parent or old, "panel-auo")
    panel.properties = {"compatible": ""} | {
        name: overlay.copy(old, name) for name in old.properties
        if _CARRIED.fullmatch(name) and name not in unwanted}
    return panel


def _write(tree: Tree, model: Model, old: Node, overlay: Overlay) -> Block:
    """Returns the panel."""
    method = overlay.method
    if why := video.wrong_link(tree, model, old):
        raise Refusal(f"{why}. {outputs.offer(tree, model)}")
    if guess := video.guessed_link(tree, model, old):
        overlay.assumed += [guess, *(f"The panel is not on the idle {output.node.path}, which "
                                     "--host would take." for output in outputs.idle(tree, model))]

    lit_by_enable = method <= Method.NEW_NODES and light.has_the_enable_pin(tree, model, old)
    unwanted = _has_to_go(tree, model, old, lit_by_enable)
    relinked = video.needs_new_ports(tree, model, old)
    if relinked and method > Method.NEW_NODES:
        raise Unlabelled(f"{old.path} needs other ports")

    # Under aux-bus, leftovers that do no harm are not worth a second node.
    if old.parent and old.parent.name == "aux-bus":
        needs_a_new_node = lit_by_enable
    else:
        needs_a_new_node = bool(unwanted)
    replaced = method is Method.NEW_NODES and needs_a_new_node
    panel = _replace(old, unwanted, overlay) if replaced else overlay.at(old)
    if overlay.can_delete:
        for name in unwanted:
            overlay.delete(old, name)

    panel.properties["compatible"] = strings(model.compatible, *video.other_compatibles(tree, old))
    if not replaced and old.disabled_by() is old:
        panel.properties["status"] = '"okay"'

    supplies.move(tree, model, old, panel, overlay, lit_by_enable)
    light.move(tree, model, old, panel, overlay, lit_by_enable)
    video.tell_host(tree, model, old, panel, overlay)
    video.set_timing(tree, model, old, panel, overlay, not replaced and not overlay.can_delete)
    if replaced or relinked:
        video.connect(tree, model, old, panel, overlay)
    return panel


def _try(model: Model, panel: Block, old_path: str, overlay: Overlay) -> Plan:
    result, node = overlay.applied(panel)
    return Plan(overlay, result, node, old_path,
                list(dict.fromkeys(check.panel(result, model, node))))


def _enable_what_is_needed(tree: Tree, findings: list[Finding], overlay: Overlay) -> bool:
    """Many boards ship their display's output wired, but disabled. Returns whether any was."""
    nodes = [node for finding in findings if finding.disabled
             and (node := tree.find(finding.disabled))
             and "status" not in overlay.at(node).properties]
    for node in nodes:
        overlay.at(node, "The panel needs it.").properties["status"] = '"okay"'
        if graph.device_of(node) is node:
            overlay.assumed.append(f"{node.path}, which was disabled, is fitted and has its pins "
                                   "set up.")
    return bool(nodes)


def _plan(tree: Tree, model: Model, old: Node | Wiring, method: Method) -> Plan:
    overlay = Overlay(tree, method)
    if isinstance(old, Wiring):
        panel, old_path = add.write(tree, model, old, overlay), ""
    else:
        panel, old_path = _write(tree, model, old, overlay), old.path

    plan = _try(model, panel, old_path, overlay)
    while _enable_what_is_needed(tree, plan.findings, overlay):
        plan = _try(model, panel, old_path, overlay)
    if errors := [finding.text for finding in plan.findings if finding.level == "error"]:
        raise Refusal("\n  ".join(["even with this change, the board would have errors:", *errors]))
    return plan


def whole_tree(tree: Tree, model: Model, old: Node | Wiring) -> Plan:
    return _plan(tree, model, old, Method.WHOLE_TREE)


def as_overlay(tree: Tree, model: Model, old: Node | Wiring) -> Plan:
    """With labels alone, since a phandle's number changes with the next kernel."""
    try:
        return _plan(tree, model, old, Method.NEW_NODES)
    except Unlabelled as first:
        no_label = first
    for method in Method.IN_PLACE, Method.NO_POINTERS:
        try:
            return _plan(tree, model, old, method)
        except Refusal:
            continue
    whole_tree(tree, model, old)  # a reason that holds either way comes first
    raise Refusal(f"{no_label}, so no overlay can make this change. "
                  '"panel-auo migrate --dtb OUT.dtb" writes the whole new tree instead')


def source(plan: Plan, model: Model, first: list[str]) -> str:
    head = [f"{model.name} {plan.place}. Written by panel-auo migrate, and checked "
            'against the board; build it with "dtc -@ -I dts -O dtb".', *first]
    for title, items in plan.remarks():
        head += ["", title, *(f"- {item}" for item in items)]
    return plan.overlay.source(head)


def summary(plan: Plan) -> str:
    wrapper = textwrap.TextWrapper(96, initial_indent="- ", subsequent_indent="  ",
                                   break_long_words=False, break_on_hyphens=False)
    lines = []
    for title, items in plan.remarks():
        lines += ["", title, *(wrapper.fill(item.replace("\n", "\\n")) for item in items)]
    return "\n".join(lines)
