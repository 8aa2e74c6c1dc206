// The front panel's tour, as what a hand and an oven do to a board over time.

import { readFileSync } from "node:fs";

/**
 * @typedef {object} Board
 * @property {(pin: number, high: boolean) => void} setKnob Pins 0 and 1 are the encoder, 2 the click.
 * @property {(tenths: number) => void} setTemperature
 * @property {(event: string) => void} trace
 */

const TOUR = new URL("../../examples/front-panel/tests/tour.txt", import.meta.url);
/** That is 50 detents a second, which is a fast spin. */
const EDGE_MS = 5;
/** The click's levels, each with its time in ms. It bounces at both ends. */
const CLICK_MS = [0, 1.5, 3, 30, 31.5, 33];

/**
 * Returns each action with its time in ms, in order. The firmware ticks at each whole second, so
 * the knob moves during the flush that the tick causes.
 * @param {Board} board
 */
export function tour({ setKnob, setTemperature, trace }) {
  /** @type {[number, () => void][]} */
  const actions = [0, 1, 2].map((pin) => [0, () => setKnob(pin, true)]);
  const lines = readFileSync(TOUR, "utf8").trim().split("\n");
  for (const [index, line] of lines.filter((line) => !line.startsWith("#")).entries()) {
    const [, tenths, moves = ""] = line.split(/ +/);
    const second = 1000 * (index + 1);
    actions.push([second - 20, () => setTemperature(Number(tenths))]);
    let ms = second + 20;
    for (const move of moves) {
      if (move === "o") {
        CLICK_MS.forEach((at, edge) => actions.push([ms + at, () => setKnob(2, edge % 2 === 1)]));
        ms += 60;
        continue;
      }
      for (const [edge, pin] of (move === ">" ? [0, 1, 0, 1] : [1, 0, 1, 0]).entries()) {
        actions.push([(ms += EDGE_MS), () => setKnob(pin, edge >= 2)]);
      }
      actions.push([ms, () => trace("detent")]);
    }
    actions.push([second + 970, () => trace("look")]);
  }
  return actions;
}
