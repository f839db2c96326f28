// The graph view: vis-network draws the vertices, and the discs, spokes and overlays go beneath.
import { findLabel, neighbourLookup, paddedHull, rimPoint } from "../common/geometry.js";
import { CanvasPen } from "../common/pens.js";

const byId = (id) => document.getElementById(id);

/** Inside the app, take the colours of the page around the frame. */
function adoptTheme() {
  const app = window.frameElement?.closest(".stApp");
  if (app) {
    const { color, backgroundColor, colorScheme } = getComputedStyle(app);
    document.documentElement.style.cssText = `--ink:${color};--paper:${backgroundColor};color-scheme:${colorScheme}`;
  }
  return getComputedStyle(document.body);
}

function showLegend(overlays) {
  for (const { title, colour, count, edges, dashed } of overlays) {
    const sample = edges.length < count ? ` (${edges.length.toLocaleString("en")} drawn)` : "";
    const mark = Object.assign(document.createElement("b"), { textContent: dashed ? " ╍╍ " : " ━━ " });
    mark.style.color = colour;
    byId("legend").append(mark, `${count.toLocaleString("en")} ${title}${sample} `);
  }
}

export function showNetwork(nodes, edges, options, extras) {
  const { geometry, unit, overlays } = extras;
  const { color: ink, backgroundColor: paper } = adoptTheme();
  const network = new vis.Network(byId("graph"), { nodes, edges }, options);
  const neighbours = neighbourLookup(geometry);
  const at = nodes.map(({ x, y }) => [x, y]);
  const discs = geometry.discs.map((disc) => disc.map((value) => value * unit));
  const hulls = extras.groups.map((group) => paddedHull(group.map((v) => at[v]), 0.62 * unit));
  const segments = (pairs) => pairs.map(([i, j]) => [at[i], at[j]]);
  const discColour = (disc) => extras.colours[extras.discGroups[disc]] ?? geometry.neutralColour;
  let chosen = null;

  network.on("beforeDrawing", (context) => {
    const pen = new CanvasPen(context);
    const width = 1 / network.getScale();
    const area = (colour) => ({ fill: colour, fillAlpha: 0.2, stroke: colour, alpha: 0.7, width });
    const grey = (alpha) => ({ stroke: geometry.neutralColour, alpha, width });
    hulls.forEach((hull, group) => pen.polygon(hull, area(extras.colours[group])));
    if (!geometry.hasHulls) discs.forEach((disc, k) => pen.circles([disc], disc[2], area(discColour(k))));
    if (byId("inner").checked) {
      at.forEach((from, v) => pen.lines(neighbours(v).filter((u) => u > v).map((u) => [from, at[u]]), grey(0.07)));
    } else if (!extras.everyEdge) {
      pen.lines(segments(geometry.edges), grey(geometry.lineOpacity));
      for (const [v, k] of geometry.spokes) {
        pen.lines([[at[v], rimPoint(discs[k], at[v])]], { stroke: discColour(k), alpha: geometry.lineOpacity, width });
      }
    }
    for (const { colour, edges: pairs, dashed } of overlays) {
      const few = pairs.length < 300;
      const dash = dashed && few ? [5 * width, 3 * width] : [];
      pen.lines(segments(pairs), { stroke: colour, width: few ? 2 * width : width, alpha: Math.max(0.1, Math.min(0.9, 250 / pairs.length)), dash });
    }
  });

  network.on("afterDrawing", (context) => {
    const pen = new CanvasPen(context);
    const width = 1 / network.getScale();
    if (!geometry.hasHulls && discs.length <= 60) {
      extras.discGroups.forEach((group, k) => {
        if (group !== null) pen.text(group + 1, discs[k], { fill: ink, halo: paper, size: 14 * width });
      });
    }
    // vis-network would measure every label at the start; these are drawn only once legible.
    const { x, y } = network.getViewPosition();
    at.forEach(([px, py], v) => {
      const inView = Math.abs(px - x) < (innerWidth * width) / 2 && Math.abs(py - y) < (innerHeight * width) / 2;
      if (width < 1.25 && inView) pen.text(geometry.labels[v], [px, py + 20], { fill: ink, halo: paper, size: 11 });
    });
    if (chosen === null) return;
    const near = (neighbours?.(chosen) ?? []).map((v) => at[v]);
    pen.lines(near.map((point) => [at[chosen], point]), { stroke: ink, alpha: 0.4, width });
    pen.circles(near, 15, { stroke: ink, width: 1.2 * width });
    pen.circles([at[chosen]], 24, { stroke: ink, width: 3 * width });
  });

  function choose(variable, zoom) {
    chosen = variable;
    byId("status").textContent = variable === null ? "" : nodes[variable].about;
    if (zoom) network.fit({ nodes: [variable, ...(neighbours?.(variable) ?? [])], maxZoomLevel: 1.6 });
    network.redraw();
  }

  network.on("click", ({ nodes: [variable = null] }) => choose(variable, false));
  network.on("blurNode", () => (byId("tip").hidden = true));
  network.on("hoverNode", ({ node, event }) => {
    const tip = Object.assign(byId("tip"), { textContent: nodes[node].about, hidden: false });
    tip.style.left = `${Math.min(event.clientX + 12, innerWidth - tip.offsetWidth - 4)}px`;
    tip.style.top = `${event.clientY - 34}px`;
  });
  byId("search").oninput = ({ target }) => {
    const variable = findLabel(geometry.labels, target.value);
    choose(variable < 0 ? null : variable, variable >= 0);
    if (variable < 0 && target.value) byId("status").textContent = "No variable has that name.";
  };
  const showAll = () => network.fit({ maxZoomLevel: 2 });
  byId("fit").onclick = showAll;
  byId("inner").onchange = () => network.redraw();
  byId("inner-label").hidden = extras.everyEdge || !neighbours;
  showLegend(overlays);
  network.once("afterDrawing", () => {
    if (extras.focus === null) showAll();
    else choose(extras.focus, true);
    document.body.dataset.ready = "true";
  });
  return network;
}
