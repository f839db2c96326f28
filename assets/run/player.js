// The run player: keeps every view of a run on the same visit.
import { showKeys } from "../common/controls.js";
import { paddedHull } from "../common/geometry.js";
import { GraphView } from "../player/graph-view.js";
import { paintGraph, paintHighlight } from "../player/painter.js";
import { Transport } from "../player/transport.js";
import { Bars } from "./bars.js";
import { brief, moreDigits, Panel } from "./panel.js";
import { paintSketch, paintStrip, stripOrder } from "./point-views.js";
import { RunTimeline } from "./run-timeline.js";
import { evaluationsAt, paintCurve, paintSchedule, paintVariable } from "./time-charts.js";

const LEAST_RINGED = 9; // pixels between dots

export class RunPlayer extends Transport {
  constructor(root, changed) {
    super(root, changed, { n: "nextGroup", p: "previousGroup", m: "nextMove" });
    this.graph = new GraphView(this.parts.graph, {
      paint: (pen, frame) => this.paint(pen, frame),
      drawn: () => (this.drawPoint(), this.changed()),
      hover: (variable) => this.hover(variable),
      pick: (variable) => this.pick(variable),
    });
    Object.assign(this.actions, this.graph.tools(() => `run-step-${this.state.index}`), {
      nextGroup: () => this.jump(this.timeline.nextTurn(this.state.index, 1)),
      previousGroup: () => this.jump(this.timeline.nextTurn(this.state.index, -1)),
      nextMove: () => this.jump(this.nextMove),
      leave: () => this.pick(undefined),
    });
    const panel = (name, paint, subject, press) =>
      new Panel(this.parts[name], (pen, frame) => this.state && paint(pen, frame, this.timeline, this.state, subject?.()), press);
    const seek = (x, frame) => this.jump(this.timeline.stepAt(evaluationsAt(x, frame, this.timeline)), 0);
    const pickInStrip = (x, { width }) => this.pick(this.order[Math.floor((x / width) * this.order.length)]);
    const point = () => ({ x: this.drawnPoint(), order: this.order, followed: this.watched });
    this.charts = [panel("curve", paintCurve, null, seek), panel("schedule", paintSchedule, null, seek), panel("variable", paintVariable, () => this.watched, seek)];
    this.pointViews = [panel("strip", paintStrip, point, pickInStrip), panel("sketch", paintSketch, point)];
    this.bars = new Bars(this.parts.bars);
    this.parts.find.addEventListener("input", () => {
      this.followed = this.typed() < 0 ? undefined : this.typed();
      this.redraw();
    });
  }

  load(recording, step) {
    const timeline = new RunTimeline(recording);
    const { parts, root } = this;
    this.begin(timeline);
    Object.assign(this, { state: null, order: stripOrder(timeline), contested: timeline.point ? timeline.mostContested() : undefined });
    for (const view of [this.graph, this.bars]) view.load(timeline);
    Object.assign(root.dataset, { recorded: Boolean(timeline.point), sketched: Boolean(timeline.sketch) });
    parts.sketchTitle.textContent = parts.sketch.ariaLabel = timeline.sketch?.title ?? "";
    parts.scale.textContent = this.bars.isLogarithmic ? "log scale" : "by group";
    this.go(step, 0);
  }

  /** The chart changes by itself, as other runs finish. */
  update({ chart }) {
    this.timeline.chart = chart;
    this.redraw();
  }

  show(state, duration) {
    Object.assign(this, { before: this.state?.x ?? state.x, state });
    this.root.dataset.group = state.step.group ?? "";
    this.parts.sentence.textContent = state.step.text;
    this.parts.bars.style.setProperty("--motion", `${duration}ms`);
    this.bars.show(state);
    this.tell();
    this.graph.show(state.painted, duration);
  }

  /** The variable on the chart: the user's or, until there is one, the most contested. */
  get watched() {
    return this.followed ?? this.contested;
  }

  get nextMove() {
    return this.timeline.point ? this.timeline.nextMove(this.state.index, this.watched) : -1;
  }

  /** The words round the pictures, and the charts. */
  tell() {
    const { parts, buttons, timeline, state, watched } = this;
    const { chart, geometry, point, holders } = timeline;
    const [sign, when] = chart.readings[state.index];
    parts.value.textContent = `${chart.name} ${sign} ${chart.values[state.index]}`;
    parts.spent.textContent = when;
    const medians = chart.medians.map(({ name, colour, dash }) => [dash.length ? "- - -" : "━", colour, name]);
    const own = [["━", "", medians.length ? "this run" : timeline.title]];
    if (chart.unpooled.length) own.push(["┈", "", "its turns in true order"]);
    if (medians.length) own.at(-1)[2] += "; medians:";
    const curves = [...own, ...medians];
    parts.legend.replaceChildren(...curves.map(() => document.createElement("span")));
    curves.forEach((key, k) => showKeys(parts.legend.children[k], [key]));
    buttons.nextGroup.disabled = timeline.nextTurn(state.index, 1) < 0;
    buttons.nextMove.disabled = this.nextMove < 0;
    if (point) {
      parts.moved.textContent = this.describeMoves();
      parts.followed.textContent = `${geometry.labels[watched]} = ${brief(state.x[watched], 4 + moreDigits(point, watched))}`;
      const writers = new Set(timeline.writesOf[watched].map((write) => point.writers[write]));
      const keys = [...writers].toSorted((a, b) => a - b).map((group) => ["●", timeline.colourOf(group), group < 0 ? "none" : group + 1]);
      showKeys(parts.writers, [["", "", keys.length ? "by" : "never moves"], ...keys]);
      this.root.dataset.followed = watched;
    }
    const subject = this.hovered ?? this.followed;
    if (subject === undefined) showKeys(parts.caption, [["◆", geometry.separatorColour, "shared"], ["", "", "· ringed: moved"]]);
    else parts.caption.textContent = `${geometry.labels[subject]}: in group${holders[subject].length === 1 ? "" : "s"} ${holders[subject].map((id) => id + 1).join(", ") || "none"}`;
    for (const chartPanel of this.charts) chartPanel.draw();
  }

  describeMoves() {
    const { index, step, changed } = this.state;
    if (!index) return "each variable in its range";
    const moved = changed.size ? `${step.exact ? "" : "at least "}${changed.size.toLocaleString("en")} moved` : step.gained ? "its moves were not kept" : "nothing moved";
    return step.trial ? `of this trial, f = ${step.trial}; ${moved}` : moved;
  }

  redraw() {
    this.tell();
    this.graph.draw();
  }

  hover(variable) {
    if (variable === this.hovered) return;
    this.hovered = variable;
    this.redraw();
  }

  pick(variable) {
    this.followed = variable;
    this.parts.find.value = this.timeline.geometry.labels[variable] ?? "";
    this.redraw();
  }

  /** The point moves with the graph's own motion. */
  drawnPoint() {
    const { t } = this.graph;
    return t < 1 ? this.state.x.map((value, v) => this.before[v] + (value - this.before[v]) * t) : this.state.x;
  }

  drawPoint() {
    for (const view of this.pointViews) view.draw();
  }

  /** Round its hull, or round its discs. Tiles are plain enough, once the others have faded. */
  outlineGroup(pen, { at, discs, unit }) {
    const { timeline, state } = this;
    const style = { stroke: timeline.colourOf(state.step.group), width: 3 };
    if (timeline.geometry.hasHulls) pen.polygon(paddedHull([...state.active].map((v) => at[v]), Math.min(0.62 * unit, 30)), style);
    else {
      const own = discs.filter((_, k) => timeline.geometry.clusters[k].every((v) => state.active.has(v)));
      for (const disc of own) pen.circles([disc], disc[2] + 5, { ...style, fill: style.stroke, fillAlpha: 0.2 });
    }
  }

  paint(pen, frame) {
    const { timeline, state } = this;
    paintGraph(pen, frame, timeline, state.painted);
    if (state.active) this.outlineGroup(pen, frame);
    const variables = state.active && frame.unit > LEAST_RINGED ? state.changed.keys() : [];
    paintHighlight(pen, frame, timeline, { variables, variable: this.hovered ?? this.followed });
  }
}
