// How far each part moves from its separator while a node splits. No disc runs into another.

const TURNS = [0, 0.5, -0.5, 1, -1]; // radians from straight outwards, tried in this order
const SHARES = [1, 0.6, 0.3];
const MOMENTS = [0.25, 0.5, 0.75, 1];
const CLEARANCE = 0.1;

function centreOf({ x, y }, variables) {
  return [x, y].map((axis) => variables.reduce((sum, v) => sum + axis[v], 0) / variables.length);
}

/** Whether two discs, moving evenly by these shifts, ever come closer than they may. */
function collide(a, shiftA, b, shiftB) {
  const apart = (t) => Math.hypot(...[0, 1].map((k) => a[k] - b[k] + t * (shiftA[k] - shiftB[k])));
  const least = Math.min(apart(0), a[2] + b[2] + CLEARANCE);
  return MOMENTS.some((t) => apart(t) < least - 1e-9);
}

/** The shift of each variable that moves. A disc moves whole, or not at all. */
export function partingShifts(geometry, separator, parts, distance) {
  const { clusters, discs } = geometry;
  const [cx, cy] = centreOf(geometry, separator);
  const inDiscs = new Set(clusters.flat());
  const discShifts = discs.map(() => [0, 0]);
  const shifts = new Map();
  for (const part of parts) {
    const members = new Set(part);
    const own = new Set(clusters.flatMap((cluster, k) => (2 * cluster.filter((v) => members.has(v)).length > cluster.length ? [k] : [])));
    const [px, py] = centreOf(geometry, part);
    const outwards = Math.atan2(py - cy, px - cx);
    const tries = SHARES.flatMap((share) =>
      TURNS.map((turn) => [Math.cos, Math.sin].map((wave) => share * distance * wave(outwards + turn))),
    );
    const isClear = (shift) =>
      [...own].every((k) => discs.every((other, m) => own.has(m) || !collide(discs[k], shift, other, discShifts[m])));
    const shift = tries.find(isClear) ?? [0, 0];
    for (const k of own) discShifts[k] = shift;
    const moving = [...part.filter((v) => !inDiscs.has(v)), ...[...own].flatMap((k) => clusters[k])];
    for (const v of moving) if (!separator.includes(v)) shifts.set(v, shift);
  }
  return shifts;
}
