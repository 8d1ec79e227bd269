# SPDX-License-Identifier: GPL-2.0
"""Our binding, applied to a panel's node.

dt-validate would need the kernel's bindings, and seconds to digest them. The
tests hold this to the same verdicts as that.
"""

import functools
import re
from typing import Any, Iterator

import jsonschema  # type: ignore
import yaml  # type: ignore

from .. import DATA
from . import Finding, error, note, warning
from .tree import Node, Tree

BINDING = DATA / "binding.yaml"

_ON_ANY_NODE = re.compile(r"(linux,)?phandle|name|(secure-)?status|pinctrl-.*|bootph-.*")
_FROM_PANEL_EDP = ("hpd-absent-delay-ms", "hpd-reliable-delay-ms")
_OF_ONE_VALUE = {"enum", "const", "maximum"}


def _as_json_schema(schema: Any, keyword: str = "") -> Any:
    """Every property is a list. References are to the kernel's bindings, and are left out."""
    if isinstance(schema, list):
        return schema if keyword == "items" else [_as_json_schema(item) for item in schema]
    if not isinstance(schema, dict):
        return schema

    plain = {key: _as_json_schema(value, key) for key, value in schema.items()
             if not key.startswith("$") and key != "additionalProperties"}
    of_value = {key: plain.pop(key) for key in _OF_ONE_VALUE & plain.keys()
                if keyword != "contains"}
    if keyword == "properties":
        # jsonschema does not say which property a plain False refused.
        plain = {key: {"not": {}} if value is False else value for key, value in plain.items()}
    if isinstance(plain.get("items"), list):
        plain |= {"minItems": len(plain["items"]), "maxItems": len(plain["items"])}
    return plain | ({"minItems": 1, "maxItems": 1, "items": of_value} if of_value else {})


@functools.cache
def _schema() -> Any:
    binding = yaml.safe_load(BINDING.read_text())
    binding["properties"]["rotation"] = {"enum": [0, 90, 180, 270]}
    return _as_json_schema(binding)


def _value(tree: Tree, node: Node, name: str) -> Any:
    if name in ("compatible", "data-mapping", "label"):
        return node.strings(name)
    if name == "pwms" or name.endswith("-gpios"):
        return [cells for _, cells in tree.specifiers(node, name, name.split("-")[-1][:-1])]
    return list(node.cells(name)) if node.properties[name] else True


def _instance(tree: Tree, node: Node) -> dict[str, Any]:
    return {name: _value(tree, node, name) for name in node.properties} | \
        {name: _instance(tree, child) for name, child in node.children.items()}


def _explain(fault: Any) -> tuple[str, str]:
    if fault.validator == "not" and fault.validator_value:
        return "the marks contradict each other", \
            "give one port dual-lvds-odd-pixels and the other dual-lvds-even-pixels"
    if fault.validator == "not":
        return "not allowed here", "remove it"
    if fault.validator == "oneOf":
        return f"it is {', '.join(fault.instance)}", \
            "give it the model's alone, or for an LVDS panel that and then panel-lvds"
    if fault.validator == "maxItems":
        return f"it has {len(fault.instance)} entries", f"keep {fault.validator_value}"
    if fault.validator in ("required", "dependencies"):
        return fault.message, "add it"
    return fault.message, "correct it"


def _rival(node: Node) -> Iterator[Finding]:
    """panel-lvds fails its probe, and leaves the node to us, unless it has all of these."""
    if node.is_a("panel-lvds") and "panel-timing" in node.children \
            and all(name in node for name in ("width-mm", "height-mm", "data-mapping")):
        yield error(node.path, "it has all that panel-lvds needs, so that driver may bind in our "
                    "place", "remove width-mm and height-mm", "migrate")


def unknown(node: Node) -> list[str]:
    """Its properties and children that the binding does not have."""
    return [name for name in (*node.properties, *node.children)
            if name not in _schema()["properties"] and not _ON_ANY_NODE.fullmatch(name)]


def check(tree: Tree, node: Node) -> Iterator[Finding]:
    instance = _instance(tree, node)
    for fault in jsonschema.Draft7Validator(_schema()).iter_errors(instance):
        within = [part for part in fault.absolute_path if isinstance(part, str)]
        yield error(": ".join([node.path, *within]), *_explain(fault))

    yield from _rival(node)
    for name in unknown(node):
        if name in _FROM_PANEL_EDP:
            yield note(node.path, f"{name} is panel-edp's, and the driver ignores it",
                       "the compatible implies that delay")
        else:
            yield warning(node.path, f"{name} is not in the binding, and the driver ignores it",
                          "remove it, or check its spelling")
