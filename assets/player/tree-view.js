// The growing tree, one row for each depth. It scrolls to keep the current node in view.
import { svgElement } from "../common/pens.js";

const ROW = 42;

export class TreeView {
  constructor(container, { hover, pick }) {
    this.container = container;
    const nodeOf = ({ target }) => target.closest("[data-node]")?.dataset.node;
    container.onclick = (event) => nodeOf(event) && pick(Number(nodeOf(event)));
    container.onpointerover = (event) => hover(nodeOf(event) && Number(nodeOf(event)));
    container.onpointerleave = () => hover(undefined);
  }

  load(timeline) {
    this.timeline = timeline;
    const { nodes } = timeline;
    const texts = nodes.map(({ size }, index) => `${index + 1} · ${size}`);
    const pill = 12 + 5.8 * texts.reduce((longest, text) => Math.max(longest, text.length), 0);
    const rows = this.arrange(nodes);
    const width = (pill + 8) * rows.reduce((widest, row) => Math.max(widest, row.length), 1) + 16;
    this.places = [];
    rows.forEach((row, depth) =>
      row.forEach((index, k) => {
        this.places[index] = [width / 2 + (k - (row.length - 1) / 2) * (pill + 8), 16 + depth * ROW];
      }),
    );
    const height = rows.length * ROW;
    this.svg = svgElement("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": "The ROGD tree" });
    this.svg.style.width = `${width / 13}em`;
    this.elements = nodes.map((node, index) => this.svg.appendChild(this.build(node, index, texts[index], pill)));
    this.container.replaceChildren(this.svg);
  }

  /** Larger parts come first, so that a long chain of splits runs straight down. */
  arrange(nodes) {
    const rows = [];
    let row = nodes.flatMap((node, index) => (node.parent === null ? [index] : []));
    while (row.length) {
      rows.push(row);
      row = row.flatMap((index) => [...(nodes[index].children ?? [])].sort((a, b) => nodes[b].size - nodes[a].size));
    }
    return rows;
  }

  build(node, index, text, pill) {
    const [x, y] = this.places[index];
    const element = svgElement("g", { "data-node": index });
    if (node.parent !== null) {
      const [px, py] = this.places[node.parent];
      element.append(svgElement("path", { d: `M${px} ${py + 10}V${y - 16}H${x}V${y - 10}` }));
    }
    element.append(svgElement("rect", { x: x - pill / 2, y: y - 10, width: pill, height: 20, rx: 10 }));
    element.append(svgElement("text", { x, y }, text));
    if (node.separator) element.append(svgElement("text", { x: x + 4, y: y + 18, class: "cut" }, `◆${node.separator.length}`));
    else element.style.setProperty("--colour", this.timeline.colours[node.group]);
    return element;
  }

  show({ index, step }, lit) {
    this.timeline.when.forEach((when, node) => {
      const phase =
        index < when.appears ? "future"
        : index < when.take ? "queued"
        : index >= when.group ? "grouped"
        : index >= when.separator ? "separated"
        : "";
      const classes = `${phase}${node === step.node ? " current" : ""}${lit.has(node) ? " lit" : ""}`;
      if (this.elements[node].getAttribute("class") !== classes) this.elements[node].setAttribute("class", classes);
    });
  }

  reveal(node) {
    const box = this.elements[node]?.querySelector("rect").getBoundingClientRect();
    if (!box) return;
    const view = this.container.getBoundingClientRect();
    const off = (start, end, low, high) => (start < low || end > high ? (start + end - low - high) / 2 : 0);
    const { scrollWidth, clientWidth } = this.container;
    const centred = (scrollWidth - clientWidth) / 2 - this.container.scrollLeft; // rows are centred
    const across = centred + off(box.left - centred, box.right - centred, view.left, view.right);
    this.container.scrollBy(across, off(box.top, box.bottom + 60, view.top, view.bottom));
  }
}
