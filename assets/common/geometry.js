// Geometry and neighbourhoods, shared by the player and the graph view.

/** The lookup from a variable to its neighbours, or null if the graph was too dense to send. */
export function neighbourLookup({ twinClass, classNeighbours }) {
  if (!classNeighbours) return null;
  const members = classNeighbours.map(() => []);
  twinClass.forEach((twin, variable) => members[twin].push(variable));
  return (variable) => {
    const own = twinClass[variable];
    const twins = members[own].filter((other) => other !== variable);
    return twins.concat(classNeighbours[own].flatMap((twin) => members[twin]));
  };
}

/** The outline that keeps `margin` clear of every point, as a closed list of corners. */
export function paddedHull(points, margin) {
  const around = points.flatMap(([x, y]) =>
    Array.from({ length: 24 }, (_, k) => [
      x + margin * Math.cos((k * Math.PI) / 12),
      y + margin * Math.sin((k * Math.PI) / 12),
    ]),
  );
  around.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  const turnsLeft = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);
  const half = (sorted) => {
    const chain = [];
    for (const point of sorted) {
      while (chain.length > 1 && !turnsLeft(chain.at(-2), chain.at(-1), point)) chain.pop();
      chain.push(point);
    }
    return chain;
  };
  return half(around).concat(half(around.reverse()));
}

/** Where the line from a disc's centre to a point leaves the disc. */
export function rimPoint([cx, cy, radius], [x, y]) {
  const share = radius / (Math.hypot(x - cx, y - cy) || 1);
  return [cx + (x - cx) * share, cy + (y - cy) * share];
}

/** The variable with this label, matching case only when that decides. -1 if there is none. */
export function findLabel(labels, text) {
  const exact = labels.indexOf(text.trim());
  const wanted = text.trim().toLowerCase();
  return exact >= 0 ? exact : labels.findIndex((label) => label.toLowerCase() === wanted);
}
