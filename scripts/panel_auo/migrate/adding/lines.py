# SPDX-License-Identifier: GPL-2.0
"""The panel's switches, PWM and HPD, as the user wired them."""

from ... import Failure
from ...dt import backlight, pinctrl, providers, rails
from ...dt.tree import Node, Tree
from ...models import Model
from .. import Refusal, light, supplies
from ..overlay import Block, Overlay, numbers, strings
from ..wiring import Wiring
from . import names, pipeline
from .claims import Claims
from .outputs import Output

# What each line gives up if it is tied on, by the names of the rules.
_TIED = {
    "vdd": "VDD is tied on. That gives up: VDD to video, VDD held after video, gap in video, and "
           "VDD off time.",
    "vled": "VLED is tied on. That gives up: video to VLED on, and VLED off to video end.",
    "led_en": "LED_EN is tied to the panel's VDD. That gives up: PWM on to LED_EN on, and LED_EN "
              "off to PWM off.",
    "pwm": "PWM is tied to the panel's VDD, so the light cannot be dimmed. That gives up: VLED on "
           "to PWM on, and PWM off to VLED off.",
}


class Lines:
    def __init__(self, tree: Tree, wiring: Wiring, panel: Block, overlay: Overlay) -> None:
        self._tree, self._wiring, self._panel, self._overlay = tree, wiring, panel, overlay
        self._soc = pinctrl.of(tree)
        self._pwm = names.pwm(self._soc, names.polarity(wiring.pwm)[0]) if wiring.pwm else None

        # Many boards describe a backlight, and leave the panel to whoever fits one.
        self._on_its_controller = [claim for claim in providers.all_claims(tree)
                                   if claim.provider is self._pwm.controller] if self._pwm else []
        idle = [claim.node for claim in self._on_its_controller if self._pwm
                and claim.line == (self._pwm.channel,) and claim.node in backlight.orphans(tree)]
        for node in idle:
            overlay.at(node, "The panel has its PWM now.").properties["status"] = '"disabled"'
            overlay.assumed.append(f"{node.path}, which no panel names, lights nothing else.")
        self.claims = Claims(self._soc, overlay)
        self.claims.release(idle)

    def _gpio(self, option: str, text: str, user: Block) -> str:
        name, low = names.polarity(text)
        pin = names.gpio(self._soc, option, name)
        is_the_socs = self._soc.has(pin)
        if not is_the_socs:
            self.claims.outside_the_soc(option, pin.controller)
        self.claims.select(user, self.claims.take(
            option, {pin: self._soc.as_gpio(pin) if is_the_socs else None}))
        return self._overlay.pointer(pin.controller, [*pin.cells, int(low)])

    def _regulator(self, text: str) -> Node | None:
        return names.node(self._tree, text, [node for node in self._tree.nodes if node.is_a(
            "regulator-.*") or "regulator-name" in node], {})

    def _supply(self, rail: str, text: str) -> str:
        """We cannot know its voltage, so none is written."""
        if node := self._regulator(text):
            supplies.mend_switch(self._tree, [node, *rails.chain(self._tree, node, "vin-supply")],
                                 self._overlay)
            return self._overlay.pointer(node)

        pin = names.gpio(self._soc, f"--{rail}", names.polarity(text)[0])
        for user in self.claims.users(pin):
            if rails.pin_of(user) and rails.serves_only(self._tree, [user]):
                raise Refusal(f"--{rail} needs {self._soc.name(pin)}, but {user.path} has it. If "
                              "that is the switch on this rail, name it in place of the pin")

        switch = self._overlay.add(self._tree.root, f"regulator-panel-{rail}")
        switch.properties = {"compatible": strings("regulator-fixed"),
                             "regulator-name": strings(switch.label)}
        switch.properties["gpio"] = self._gpio(f"--{rail}", text, switch)
        if not names.polarity(text)[1]:
            switch.properties["enable-active-high"] = ""
        switch.properties["startup-delay-us"] = numbers(rails.LONGEST_RISE_US)
        return f"<&{switch.label}>"

    def _has_other_channels_in_use(self, pwm: names.Pwm) -> bool:
        """By a device; or by user space, if the board only brings them out."""
        if any(claim.line != (pwm.channel,) for claim in self._on_its_controller):
            return True
        if pwm.controller.disabled_by():
            return False
        selected = self._soc.state(pwm.controller).items()
        return any(way.channel != pwm.channel and way.pins.items() <= selected
                   for _, way in names.pwm_pins(self._soc) if way.controller is pwm.controller)

    def _say_what_a_running_pwm_loses(self, pwm: names.Pwm) -> None:
        controller = pwm.controller
        if controller.disabled_by():
            return
        if not self._on_its_controller:
            self._overlay.assumed.append(f"{controller.path}, which the board enables and gives to "
                                         "no device, drives nothing else.")
        for pin in self._soc.state(controller):
            if pin not in pwm.pins:
                self._overlay.breaks.append(f"{self._soc.name(pin)} no longer has the output of "
                                            f"{controller.path}.")

    def _pwms(self, pwm: names.Pwm) -> str:
        controller, inverted = pwm.controller, names.polarity(self._wiring.pwm)[1]
        count = controller.number("#pwm-cells")
        if inverted and count < 3:
            raise Refusal(f"--pwm: {controller.path} has no cell for an inverted polarity")
        if not pwm.pins:
            self.claims.outside_the_soc("--pwm", controller)

        if self._has_other_channels_in_use(pwm):
            if pwm.pins.items() <= self._soc.state(controller).items():
                self.claims.give("--pwm", self._soc.state(controller), controller)
            else:
                self.claims.select(self._panel, self.claims.take("--pwm", dict(pwm.pins)))
        else:
            self._say_what_a_running_pwm_loses(pwm)
            self.claims.give("--pwm", pwm.pins, controller)
        self._overlay.assumed += [f"PWM is wired to {self._soc.name(pin)}." for pin in pwm.pins]
        pipeline.enable(controller, self._overlay)
        return self._overlay.pointer(controller, [pwm.channel, light.USUAL_PERIOD_NS,
                                                  int(inverted)][:count])

    def _switch_without_a_pwm(self) -> None:
        """A gpio-backlight has one pin. VLED has the longer delays, so it gets that."""
        wiring = self._wiring
        if self._regulator(wiring.vled):
            raise Refusal("without --pwm, --vled has to be a GPIO that no regulator has")
        switch = light.add_switch(self._tree, self._panel, self._overlay)
        switch.properties["gpios"] = self._gpio("--vled" if wiring.vled else "--led-en",
                                                wiring.vled or wiring.led_en, switch)
        if wiring.vled and wiring.led_en:
            self._panel.properties["enable-gpios"] = self._gpio("--led-en", wiring.led_en,
                                                                self._panel)
            self._overlay.given_up.append("With no PWM, only VLED is timed, and LED_EN comes on "
                                          "with VDD.")

    def _hpd(self, output: Output) -> None:
        """The controller's own pin is often another device's, such as HDMI's CEC."""
        name, low = names.polarity(self._wiring.hpd)
        if name and not low:
            pin = names.gpio(self._soc, "--hpd", name)
            if function := output.controller.hpd.get(self._soc.name(pin)):
                self.claims.give("--hpd", {pin: function}, output.host.device)
                return

        self.claims.give("--hpd", {}, output.host.device)
        if output.controller.no_hpd:
            self._overlay.at(output.host.device).properties[output.controller.no_hpd] = ""
        if name:
            self._panel.properties["hpd-gpios"] = self._gpio("--hpd", self._wiring.hpd, self._panel)
        else:
            self._panel.properties["no-hpd"] = ""
            self._overlay.given_up.append("HPD is not wired. That gives up no limit, but each "
                                          "wake waits the full 200 ms.")

    def write(self, model: Model, output: Output) -> None:
        wiring, properties = self._wiring, self._panel.properties
        if model.is_lvds and wiring.hpd:
            raise Failure(f"--hpd: {model.name} has no such pin")
        self._overlay.given_up += [text for line, text in _TIED.items()
                                   if not getattr(wiring, line)]

        if wiring.vdd:
            properties["power-supply"] = self._supply("vdd", wiring.vdd)
        if self._pwm:
            properties["pwms"] = self._pwms(self._pwm)
            if wiring.vled:
                properties["vled-supply"] = self._supply("vled", wiring.vled)
            if wiring.led_en:
                properties["vled-enable-gpios"] = self._gpio("--led-en", wiring.led_en, self._panel)
        elif wiring.vled or wiring.led_en:
            self._switch_without_a_pwm()
        else:
            self._overlay.given_up.append("So the light is on whenever VDD is. That gives up: "
                                          "video to light.")
        if not model.is_lvds:
            self._hpd(output)
