/* SVG charts. Positions are percentages, so they fit any width and their text keeps its size. */

import { h, svg } from "../lib/dom.js";
import { formatTick } from "../lib/time.js";

/** @import {Child} from "../lib/dom.js" */

/**
 * A round top for an axis of four whole steps.
 * @param {number} most
 * @param {number} unit in which the steps should be round
 */
function axisTop(most, unit) {
  const least = Math.max(1, most / unit / 4);
  const power = 10 ** Math.floor(Math.log10(least));
  const steps = [1, 2, 2.5, 5, 10].map((factor) => factor * power);
  return 4 * unit * (steps.find((step) => step >= least && Number.isInteger(step)) ?? least);
}

/**
 * @param {string} name of what is measured
 * @param {{time: number, value: number}[]} points at least one, in order of time
 * @param {(value: number) => string} format
 * @param {number} [unit]
 */
export function lineChart(name, points, format, unit = 1) {
  const [first, last] = [points[0], points[points.length - 1]];
  const span = last.time - first.time;
  const top = axisTop(Math.max(...points.map(({ value }) => value)), unit);
  /** @param {number} value */
  const y = (value) => (100 - (100 * value) / top).toFixed(2);
  const corners = points.map(
    ({ time, value }) =>
      `${span ? ((100 * (time - first.time)) / span).toFixed(2) : 0},${y(value)}`,
  );
  const line = `M${corners.join("L")}H100`;

  const grid = [0, 1, 2, 3, 4].map((step) => {
    const level = `${y((top * step) / 4)}%`;
    return [
      svg("line", { x1: 0, x2: "100%", y1: level, y2: level }),
      svg(
        "text",
        { x: -8, y: level, dy: "0.35em", "text-anchor": "end" },
        format((top * step) / 4),
      ),
    ];
  });
  const ticks = ["start", "middle", "end"].map((anchor, at) => {
    const props = {
      x: `${50 * at}%`,
      y: "100%",
      dy: "1.7em",
      "text-anchor": anchor,
      class: anchor,
    };
    return (
      (span > 0 || at === 2) && svg("text", props, formatTick(first.time + (span * at) / 2, span))
    );
  });
  const plot = svg(
    "svg",
    { viewBox: "0 0 100 100", preserveAspectRatio: "none" },
    svg("path", { class: "area", d: `${line}V100H0Z` }),
    svg("path", { class: "line", d: line }),
  );
  const summary = `${name}: ${format(first.value)} at ${formatTick(first.time, span)}, ${format(last.value)} now`;
  const dot = svg("circle", { cx: "100%", cy: `${y(last.value)}%`, r: 3.5 });
  return h(
    "div",
    { class: "chart" },
    svg("svg", { role: "img", "aria-label": summary }, grid, ticks, plot, dot),
  );
}

/**
 * @param {{label: Child, amount: number, limit: number, value: string}[]} bars where `limit` is
 *   the length of the track behind the bar
 * @param {string} tone
 */
export function barChart(bars, tone) {
  const longest = Math.max(1, ...bars.flatMap(({ amount, limit }) => [amount, limit]));
  const rows = bars.map(({ label, amount, limit, value }) =>
    h(
      "li",
      { class: tone },
      h("span", { class: "bar-label" }, label),
      svg(
        "svg",
        { "aria-hidden": true },
        svg("rect", {
          class: "track",
          width: `${(100 * limit) / longest}%`,
          height: "100%",
          rx: 4,
        }),
        svg("rect", { width: `${(100 * amount) / longest}%`, height: "100%", rx: 4 }),
      ),
      h("span", { class: "bar-value" }, value),
    ),
  );
  return h("ol", { class: "bars" }, rows);
}
