// A whole ROGD tree in any box: a row for each depth, and each node as wide as its variables.

/** Each node's [left, right], as shares of the width. Larger parts come first, and the separator last. */
export function spansOf(nodes) {
  const spans = [];
  const share = (members, [left, right], taken) => {
    const total = members.reduce((sum, index) => sum + nodes[index].size, taken);
    let at = left;
    for (const index of [...members].sort((a, b) => nodes[b].size - nodes[a].size)) {
      spans[index] = [at, (at += ((right - left) * nodes[index].size) / total)];
    }
  };
  share(nodes.flatMap(({ parent }, index) => (parent === null ? [index] : [])), [0, 1], 0);
  nodes.forEach(({ children, separator }, index) => children && share(children, spans[index], separator.length));
  return spans;
}

export const rowsOf = (nodes) => nodes.reduce((most, { depth }) => Math.max(most, depth + 1), 1);

/** [left, top, right, bottom] of each node in a box that is divided into `rows`. */
export function boxesOf(nodes, spans, rows, width, height) {
  return spans.map(([left, right], index) => {
    const { depth } = nodes[index];
    return [left * width, (depth * height) / rows, right * width, ((depth + 1) * height) / rows];
  });
}

/** `styleOf(index)` gives { fill, alpha }, or nothing to leave a node out. */
export function paintIcicle(pen, boxes, styleOf) {
  const batches = new Map();
  boxes.forEach(([left, top, right, bottom], index) => {
    const style = styleOf(index);
    if (!style) return;
    const [across, down] = [right - left, bottom - top].map((side) => (side > 4 ? 1 : 0));
    const [x, y] = [Math.max(right - across, left + 1), Math.max(bottom - down, top + 0.6)];
    const key = JSON.stringify(style);
    if (!batches.has(key)) batches.set(key, []);
    batches.get(key).push([[left, top], [x, top], [x, y], [left, y]]);
  });
  for (const [key, outlines] of batches) pen.polygons(outlines, JSON.parse(key));
}
