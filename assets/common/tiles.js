// Each variable's tile: the ground that is nearer to it than to any other, up to a reach.
// Tiles of one colour join into a region of any shape, which an outline round a group cannot do.

const CORNERS = 12;
const [LEAST_REACH, MOST_REACH] = [0.75, 1.7];

/** The part of a convex outline round the origin that is nearer to it than to (dx, dy). */
function clipped(outline, dx, dy) {
  const beyond = ([x, y]) => x * dx + y * dy - (dx * dx + dy * dy) / 2;
  if (outline.every((corner) => beyond(corner) <= 0)) return outline;
  return outline.flatMap((from, k) => {
    const to = outline[(k + 1) % outline.length];
    const [a, b] = [beyond(from), beyond(to)];
    const crossing = [0, 1].map((axis) => from[axis] + ((to[axis] - from[axis]) * a) / (a - b));
    return [...(a <= 0 ? [from] : []), ...(a * b < 0 ? [crossing] : [])];
  });
}

/** Far enough for the tiles at the ends of most edges to meet. */
function reachOf({ x, y, edges }) {
  const lengths = Float32Array.from(edges, ([i, j]) => Math.hypot(x[i] - x[j], y[i] - y[j])).sort();
  const usual = lengths[Math.floor(0.75 * lengths.length)] ?? 0;
  return Math.max(LEAST_REACH, Math.min(MOST_REACH, 0.75 * usual));
}

/** The corners of each tile, relative to its variable. Those in or between discs have none. */
export function tilesOf(geometry) {
  const { x, y, clusters, spokes } = geometry;
  const reach = reachOf(geometry);
  const bare = new Set([...clusters.flat(), ...spokes.map(([variable]) => variable)]);
  const squareOf = (v, across = 0, down = 0) =>
    `${Math.floor(x[v] / (2 * reach)) + across} ${Math.floor(y[v] / (2 * reach)) + down}`;
  const squares = new Map(x.map((_, v) => [squareOf(v), []]));
  x.forEach((_, v) => squares.get(squareOf(v)).push(v));
  const whole = Array.from({ length: CORNERS }, (_, k) =>
    [Math.cos, Math.sin].map((wave) => reach * wave((2 * Math.PI * k) / CORNERS)),
  );
  return x.map((_, v) => {
    if (bare.has(v)) return null;
    const near = [-1, 0, 1].flatMap((a) => [-1, 0, 1].flatMap((d) => squares.get(squareOf(v, a, d)) ?? []));
    return near.reduce((outline, u) => clipped(outline, x[u] - x[v], y[u] - y[v]), whole);
  });
}

/** An opaque mix of a colour (#rrggbb) with the paper (rgb(…)), so that tiles meet without seams. */
export function tint(colour, paper, share) {
  const base = paper.match(/[\d.]+/g).map(Number);
  const mixed = [1, 3, 5].map((at, k) => base[k] + (parseInt(colour.slice(at, at + 2), 16) - base[k]) * share);
  return `rgb(${mixed.map(Math.round).join(",")})`;
}
