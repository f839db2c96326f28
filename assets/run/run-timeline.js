// The state of a run at any step, rebuilt from its recording. It decides nothing.
import { stillState } from "../player/painter.js";

export class RunTimeline {
  constructor(recording) {
    Object.assign(this, recording);
    this.size = this.geometry.labels.length;
    this.still = stillState(this.geometry, this.groups.slice(0, this.linked));
    this.holders = this.geometry.labels.map(() => []);
    this.groups.forEach((members, id) => members.forEach((variable) => this.holders[variable].push(id)));
    // Each variable's values, as places in the columns of `point`.
    this.writesOf = this.geometry.labels.map(() => []);
    this.point?.variables.forEach((variable, write) => this.writesOf[variable].push(write));
  }

  /** Grey for no group. */
  colourOf(group) {
    return this.colours[group] ?? this.geometry.neutralColour;
  }

  /** The variable that changed hands most often, or else the one that changed most. */
  mostContested() {
    const handovers = (writes) => writes.filter((write, k) => k && this.point.writers[write] !== this.point.writers[writes[k - 1]]).length;
    const scores = this.writesOf.map((writes, v) => (this.holders[v].length > 1 ? 1 + handovers(writes) : 0) + writes.length / this.steps.length);
    return scores.reduce((best, score, v) => (score > scores[best] ? v : best), 0);
  }

  /** The step that was under way after so many evaluations. */
  stepAt(evaluations) {
    const index = this.steps.findIndex(({ end }) => end >= evaluations);
    return index < 0 ? this.steps.length - 1 : index;
  }

  /** The next step that moves this variable, or -1. */
  nextMove(from, variable) {
    return this.writesOf[variable].map((write) => this.point.steps[write]).find((step) => step > from) ?? -1;
  }

  /** The nearest step after (direction 1) or before (-1) `from` that is another group's, or -1. */
  nextTurn(from, direction) {
    for (let index = from + direction; this.steps[index]; index += direction) {
      if (this.steps[index].group !== this.steps[from].group) return index;
    }
    return -1;
  }

  stateAt(index) {
    const step = this.steps[index];
    const standings = this.groups.map(() => 0);
    for (const earlier of this.steps.slice(0, index + 1)) {
      for (const [group, contribution] of earlier.standings) standings[group] = contribution;
    }
    const x = this.point && [...this.point.first];
    const changed = new Map(); // each variable that this step moved, with its value before
    for (let write = 0; this.point?.steps[write] <= index; write += 1) {
      const variable = this.point.variables[write];
      if (this.point.steps[write] === index && (step.group === null || this.point.writers[write] >= 0)) changed.set(variable, x[variable]);
      x[variable] = this.point.values[write];
    }
    const active = step.group === null ? null : new Set(this.groups[step.group]);
    return { index, step, standings, held: step.held, x, changed, active, painted: { ...this.still, group: step.group, active } };
  }
}
