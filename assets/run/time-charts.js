// The three charts over evaluations: the curve, the schedule and one variable's value.
// They share their margins, so that one cursor runs through them.
import { Batches } from "../player/painter.js";
import { brief, polyline, rectangle } from "./panel.js";

const PAD = 6;
const COUNT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

/** Where the plot begins and ends. The labels of the value axis decide, since they are the longest. */
function marginsOf({ width, size }, { chart }) {
  const longest = Math.max(5, ...chart.ticks.map(([, label]) => label.length));
  return { left: 0.62 * size * longest + PAD, right: width - 3.6 * size };
}

function scaleOf(frame, timeline) {
  const { left, right } = marginsOf(frame, timeline);
  return { left, right, across: (evaluations) => left + ((right - left) * evaluations) / timeline.budget };
}

export function evaluationsAt(x, frame, timeline) {
  const { left, right } = marginsOf(frame, timeline);
  return (timeline.budget * (x - left)) / (right - left);
}

/** Detection's band, a veil over what is still to come, and the cursor. */
function paintCursor(pen, frame, timeline, { step }, bottom = frame.height) {
  const { across, right } = scaleOf(frame, timeline);
  const band = (from, to) => rectangle(across(from), 0, across(to), bottom);
  pen.polygon(rectangle(across(step.end), 0, right + 2, bottom), { fill: frame.paper, alpha: 0.38 });
  pen.polygon(band(...timeline.detection), { fill: timeline.geometry.neutralColour, alpha: 0.16 });
  pen.polygon(band(step.start, step.end), { fill: timeline.colourOf(step.group), alpha: 0.2 });
  pen.lines([[[across(step.end), 0], [across(step.end), bottom]]], { stroke: frame.ink, width: 1.5 });
}

function paintTicks(pen, { ink, size, height }, { left, right }, ticks) {
  let last = -Infinity;
  for (const [y, label] of ticks.toSorted((a, b) => a[0] - b[0])) {
    if (y - last < size) continue;
    pen.lines([[[left, y], [right, y]]], { stroke: ink, alpha: 0.1 });
    pen.text(label, [left / 2 - 1, Math.max(size / 2, Math.min(y, height - size / 2))], { fill: ink, size, alpha: 0.7 });
    last = y;
  }
}

export function paintCurve(pen, frame, timeline, state) {
  const { curve, unpooled, medians, ticks } = timeline.chart;
  const scale = scaleOf(frame, timeline);
  const down = (level) => PAD + (frame.height - 2 * PAD) * (1 - level);
  const placed = (line) => line.map(([spent, level]) => [scale.across(spent), down(level)]);
  paintTicks(pen, frame, scale, ticks.map(([level, label]) => [down(level), label]));
  paintCursor(pen, frame, timeline, state);
  for (const { line, colour, dash } of medians) polyline(pen, placed(line), { stroke: colour, width: 1.4, dash });
  polyline(pen, placed(unpooled), { stroke: frame.ink, width: 1, dash: [1, 3] });
  const past = curve.filter(([spent]) => spent <= state.step.end);
  polyline(pen, placed(curve), { stroke: frame.ink, width: 1 });
  polyline(pen, placed(past), { stroke: frame.ink, width: 2.6 });
  const now = past.at(-1) ?? curve[0];
  if (now) pen.circles(placed([[state.step.end, now[1]]]), 4.5, { fill: timeline.colourOf(state.step.group), stroke: frame.ink, width: 1.5 });
}

/** A row for each group, with its share of the evaluations so far, and one for no group. */
export function paintSchedule(pen, frame, timeline, state) {
  const { ink, size } = frame;
  const { left, right, across } = scaleOf(frame, timeline);
  const visits = timeline.steps.slice(1, -1);
  const rows = timeline.groups.length + (visits.some(({ group }) => group === null) ? 1 : 0);
  const rowOf = (group) => group ?? rows - 1;
  const bottom = frame.height - 1.3 * size;
  const tall = bottom / Math.max(rows, 1);
  const bars = new Batches();
  const spent = Array.from({ length: rows }, () => 0);
  visits.forEach(({ group, start, end, exploring, gained }, k) => {
    const [middle, half] = [(rowOf(group) + 0.5) * tall, Math.max(0.6, Math.min(tall, 26) * (exploring ? 0.24 : 0.46))];
    bars.add(!gained ? timeline.colourOf(null) : group === null ? ink : timeline.colourOf(group), gained ? 1 : 0.5, rectangle(across(start), middle - half, Math.max(across(end), across(start) + 0.8), middle + half));
    if (k < state.index) spent[rowOf(group)] += end - start;
  });
  for (const { colour, alpha, items } of bars.values()) pen.polygons(items, { fill: colour, alpha });
  paintCursor(pen, frame, timeline, state, bottom);
  const [from, to] = timeline.detection.map(across);
  if (to - from > 4.4 * size) pen.text("detection", [(from + to) / 2, bottom / 2], { fill: ink, size: 0.85 * size, alpha: 0.7 });

  const total = spent.reduce((sum, own) => sum + own, 0);
  const small = Math.min(size, Math.max(9, 1.05 * tall));
  const current = state.step.end > state.step.start ? [rowOf(state.step.group)] : [];
  const named = [];
  for (const row of [...current, ...spent.keys()]) {
    const y = Math.max(0.55 * small, (row + 0.5) * tall);
    if (named.some((other) => Math.abs(other - y) < 0.9 * small)) continue;
    named.push(y);
    const style = { fill: ink, size: small, alpha: current[0] === row ? 1 : 0.6 };
    pen.text(row === timeline.groups.length ? "none" : `${timeline.stalled.includes(row) ? "⚠ " : ""}${row + 1}`, [left / 2, y], style);
    if (total) pen.text(`${Math.round((100 * spent[row]) / total)}%`, [right + 1.9 * size, y], style);
  }
  for (const share of right - left > 20 * size ? [0, 0.25, 0.5, 0.75, 1] : [0, 0.5, 1]) {
    pen.text(COUNT.format(share * timeline.budget), [across(share * timeline.budget), frame.height - 0.55 * size], { fill: ink, size, alpha: 0.7 });
  }
}

/** Each value lasts until the next, in the colour of the group that wrote it. */
export function paintVariable(pen, frame, timeline, state, variable) {
  const { point, steps } = timeline;
  const scale = scaleOf(frame, timeline);
  const held = [{ from: steps[0].end, value: point.first[variable], writer: -1 }].concat(
    timeline.writesOf[variable].map((write) => ({ from: steps[point.steps[write]].end, value: point.values[write], writer: point.writers[write] })),
  );
  const values = held.map(({ value }) => value);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const down = (value) => PAD + (frame.height - 2 * PAD) * (high > low ? (high - value) / (high - low) : 0.5);
  paintTicks(pen, frame, scale, [low, high].map((value) => [down(value), brief(value)]));
  const [runs, jumps] = [new Batches(), []];
  held.forEach(({ from, value, writer }, k) => {
    const [start, end] = [from, held[k + 1]?.from ?? steps.at(-1).end].map((spent) => [scale.across(spent), down(value)]);
    runs.add(timeline.colourOf(writer), 1, [start, end]);
    if (k) jumps.push([[start[0], down(values[k - 1])], start]);
  });
  pen.lines(jumps, { stroke: frame.ink, alpha: 0.3 });
  for (const { colour, items } of runs.values()) {
    pen.lines(items, { stroke: colour, width: 3 });
    pen.circles(items.map(([start]) => start), held.length > 80 ? 1.6 : 3, { fill: colour });
  }
  paintCursor(pen, frame, timeline, state);
}
