# SPDX-License-Identifier: GPL-2.0
"""Documentation/boards.md, and the refusals that come from the same data."""

import pytest

from panel_auo import models
from panel_auo.dt import families, files
from panel_auo.dt.tree import Tree
from panel_auo.migrate.adding import boards, outputs
from harness import TOP

pytestmark = pytest.mark.dt

LVDS, DUAL, EDP = "b156xw02-v7", "b156rw01-v3", "b156han04.4"


def row(family, link):
    way = family.ways[link]
    if way.way == "none":
        return f"| {family.name} | {link} | **none**: {way.why} | | |"
    how = {"add": "add with `--host`", "hand": "by hand"}[way.way]
    if way.example:
        how += f", [like this]({way.example})"
    return f"| {family.name} | {link} | {how} | {way.through} | {way.kernels} |"


def test_the_boards_page_has_the_tools_data():
    page = (TOP / "Documentation/boards.md").read_text()
    table = page.split("| SoC | Link |")[1].split("\n\n")[0].splitlines()[2:]
    assert table == [row(family, link) for family in boards.every() for link in family.ways]


def test_a_family_is_listed_for_host_only_if_the_tool_can_add_to_it():
    listed = {family.name for family in boards.every()
              if any(way.way == "add" for way in family.ways.values())}
    assert listed == {controller.family for controller in families.controllers()}


def test_the_readme_links_the_boards_page_before_any_enable_command():
    readme = (TOP / "README.md").read_text()
    assert readme.index("Documentation/boards.md") < readme.index("panel-auo enable")


@pytest.mark.parametrize("soc, model, words, example", [
    ("rockchip,rk3566", EDP, "no way in", ""),
    ("brcm,bcm2712", EDP, "no way in", ""),
    ("brcm,bcm2711", LVDS, "SN65DSI83", "raspberry-pi.md"),
    ("rockchip,rk3588s", EDP, "backports", ""),
    ("allwinner,sun7i-a20", DUAL, "has one link", ""),
    ("fsl,imx93", DUAL, "has one link", ""),
    ("fsl,imx8mm", EDP, "SN65DSI86", "examples/imx8mm-verdin-sn65dsi86-b156han04.4.dtso"),
    ("mediatek,mt8195", EDP, "knows no eDP output", "")])
def test_a_refusal_says_what_way_in_there_is(soc, model, words, example):
    tree = Tree(files.compile_plainly(f'/dts-v1/; / {{ compatible = "a,board", "{soc}"; }};'))
    said = outputs.offer(tree, models.find(model))
    assert words in said and "boards.md" in said
    assert ("shows what to write" in said) == bool(example) and example in said
