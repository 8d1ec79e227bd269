# SPDX-License-Identifier: GPL-2.0
"""migrate --host and check-dt on the RK3588 and RK3576, whose eDP only the newest kernel has."""

import functools
import re

import pytest

from panel_auo import models
from panel_auo.dt import check, families, files, graph, pinctrl
from panel_auo.dt.tree import Tree
from panel_auo.migrate import Refusal, plan
from panel_auo.migrate.adding import outputs
from panel_auo.migrate.wiring import Wiring
from harness import build, soundness, survey_adding, survey_oracle, survey_pins

pytestmark = [pytest.mark.dt, pytest.mark.xdist_group("add-rockchip")]

MODEL = models.find("b156han04.4")
ROCK_5B, EDP0, HDMI0 = "rk3588-rock-5b", "/edp@fdec0000", "/hdmi@fde80000"


def sources():
    return build.source("newest") / "arch/arm64/boot/dts/rockchip"


@functools.cache
def blob(name, more=""):
    text = survey_oracle.preprocessed(build.source("newest"), sources() / f"{name}.dts")
    return files.compile_plainly(text + more)


def added(name=ROCK_5B, more="", host=EDP0, **wiring):
    made = plan.whole_tree(Tree(blob(name, more)), MODEL, Wiring(host, **wiring))
    assert list(survey_adding.flaws(Tree(blob(name, more)), made)) == []
    return made


def feed(made):
    """The video port's number, and the endpoint's."""
    (_, source), = graph.inputs(made.tree, graph.senders(made.tree, made.panel)[0])
    return source.parent.number("reg"), source.number("reg")


def errors(tree):
    findings = check.check(tree.rewritten(), models.every())[1]
    return " ".join(finding.text for finding in findings if finding.level == "error")


def linked_to_a_bridge(port):
    return (f"&vp{port} {{ a{port}: endpoint@4 {{ reg = <4>; remote-endpoint = <&b{port}>; }}; }};"
            f"/ {{ bridge{port} {{ port {{ b{port}: endpoint {{ remote-endpoint = <&a{port}>; }};"
            "}; }; };")


def test_an_rk3588_panel_goes_under_aux_bus_with_its_phy_pwm_and_pins():
    made = added(vdd="GPIO1_B3", pwm="GPIO4_B2")
    assert made.panel.path == f"{EDP0}/aux-bus/panel" and feed(made) == (2, 3)
    assert not made.tree.find("/phy@fed60000").disabled_by()
    pwm = made.tree.follow(made.panel, "pwms")
    assert dict(survey_pins.pads(made.tree, pwm)) == {(4, 10): 11} and not pwm.disabled_by()
    assert 1_188_000_000 % made.panel.children["panel-timing"].number("clock-frequency") == 0


def test_the_hdmi_that_has_the_phy_is_named_and_the_other_stays():
    assert f"in place of {HDMI0}" in outputs.offer(Tree(blob(ROCK_5B)), MODEL)
    made = added()
    assert f"{HDMI0} is lost" in str(made.overlay.breaks) and made.tree.find(HDMI0).disabled_by()
    assert not made.tree.find("/hdmi@fdea0000").disabled_by()


def test_with_no_video_port_free_it_takes_that_of_the_hdmi_that_is_lost():
    made = added(more=linked_to_a_bridge(2))
    assert feed(made) == (0, 3)
    assert len(made.tree.find("/vop@fdd90000/ports/port@0").children) == 1

    with pytest.raises(Refusal, match="each video port .* /bridge2"):
        added(more=linked_to_a_bridge(2) + linked_to_a_bridge(0))


def test_an_rk3576_gets_a_sound_tree():
    assert survey_adding.try_tree(Tree(blob("rk3576-rock-4d"))) == [(soundness.SOUND, "")]


@pytest.mark.parametrize("name", ["rk3588s-evb1-v10", "rk3588-coolpi-cm5-genbook"])
def test_it_writes_what_the_kernels_own_rk3588_boards_have(name):
    found = survey_oracle.differences(build.source("newest"), blob(name))
    assert [what for what, _ in found] == [""]


def test_the_rk3588s_pwm_pins_and_labels_are_the_kernels():
    text = "".join(path.read_text() for path in sources().glob("rk3588-*pinctrl.dtsi"))
    theirs = {(f"GPIO{bank}_{line}", pwm, 0, int(function)) for pwm, bank, line, function
              in re.findall(r"(?s)(pwm\d+)m\d_pins:.*?<(\d) RK_P(\w+) (\d+)", text)}
    soc = next(soc for soc in families.socs() if "rk3588" in soc.compatible)
    assert set(map(tuple, soc.pwm_pins)) == theirs

    for name in ROCK_5B, "rk3576-rock-4d":
        tree = Tree(blob(name))
        pins = pinctrl.of(tree)
        assert pins.labels.items() <= tree.labels.items()
        assert len(pins.labels) == len(pins.soc.banks) + len(pins.soc.pwms)


def test_check_dt_fails_a_phy_with_two_users():
    tree = added().tree
    tree.find(HDMI0).properties["status"] = b"okay\0"
    assert f"{HDMI0} has its PHY too" in errors(tree)


@pytest.mark.parametrize("path, name, value, words", [
    (f"{EDP0}/ports/port@0/endpoint", "remote-endpoint", b"", "nothing is linked to its input"),
    ("/vop@fdd90000/ports/port@2/endpoint@3", "remote-endpoint", b"", "does not point back"),
    ("/vop@fdd90000", "status", b"disabled\0", "needs /vop@fdd90000, which is disabled")])
def test_check_dt_fails_a_break_in_the_videos_chain(path, name, value, words):
    tree = added().tree
    assert errors(tree) == ""
    tree.find(path).properties[name] = value
    assert words in errors(tree)
