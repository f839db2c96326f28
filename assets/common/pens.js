// Two pens with the same strokes, so that a view is drawn on screen and saved as SVG by one code.
// A style is { fill, stroke, width, alpha, fillAlpha, dash }.

const FONT = "system-ui, sans-serif";
const PARTS_PER_PATH = 24;

class Pen {
  /** Browsers rasterise many short paths far faster than one with thousands of parts. */
  many(items, style, trace) {
    for (let start = 0; start < items.length; start += PARTS_PER_PATH) {
      this.shape(style, (path) => items.slice(start, start + PARTS_PER_PATH).forEach((item) => trace(path, item)));
    }
  }

  lines(segments, style) {
    this.many(segments, style, (path, [from, to]) => {
      path.moveTo(from[0], from[1]);
      path.lineTo(to[0], to[1]);
    });
  }

  polygon(corners, style) {
    this.polygons([corners], style);
  }

  polygons(outlines, style) {
    this.many(outlines, style, (path, corners) => {
      corners.forEach(([x, y], k) => (k ? path.lineTo(x, y) : path.moveTo(x, y)));
      path.closePath();
    });
  }

  circles(centres, radius, style) {
    this.many(centres, style, (path, [x, y]) => this.circle(path, x, y, radius));
  }

  diamonds(centres, radius, style) {
    this.many(centres, style, (path, [x, y]) => {
      path.moveTo(x - radius, y);
      path.lineTo(x, y - radius);
      path.lineTo(x + radius, y);
      path.lineTo(x, y + radius);
      path.closePath();
    });
  }
}

export class CanvasPen extends Pen {
  constructor(context) {
    super();
    this.context = context;
  }

  shape({ fill, stroke, width = 1, alpha = 1, fillAlpha = 1, dash = [] }, trace) {
    if (alpha <= 0) return;
    const context = this.context;
    context.save();
    context.beginPath();
    trace(context);
    if (fill) {
      Object.assign(context, { fillStyle: fill, globalAlpha: alpha * fillAlpha });
      context.fill();
    }
    if (stroke) {
      Object.assign(context, { strokeStyle: stroke, lineWidth: width, globalAlpha: alpha });
      context.setLineDash(dash);
      context.stroke();
    }
    context.restore();
  }

  circle(path, x, y, radius) {
    path.moveTo(x + radius, y);
    path.arc(x, y, radius, 0, 2 * Math.PI);
  }

  text(text, [x, y], { fill, size, alpha = 1, halo }) {
    const context = this.context;
    context.save();
    Object.assign(context, { font: `600 ${size}px ${FONT}`, fillStyle: fill, globalAlpha: alpha });
    Object.assign(context, { textAlign: "center", textBaseline: "middle", lineJoin: "round" });
    if (halo) Object.assign(context, { strokeStyle: halo, lineWidth: size / 4 }).strokeText(text, x, y);
    context.fillText(text, x, y);
    context.restore();
  }
}

export class SvgPen extends Pen {
  constructor(width, height) {
    super();
    this.root = svgElement("svg", { width, height, viewBox: `0 0 ${width} ${height}` });
  }

  shape({ fill, stroke, width = 1, alpha = 1, fillAlpha = 1, dash = [] }, trace) {
    const commands = [];
    trace({
      commands,
      moveTo: (x, y) => commands.push(`M${x.toFixed(1)} ${y.toFixed(1)}`),
      lineTo: (x, y) => commands.push(`L${x.toFixed(1)} ${y.toFixed(1)}`),
      closePath: () => commands.push("Z"),
    });
    if (!commands.length || alpha <= 0) return;
    const paint = { fill: fill ?? "none", stroke: stroke ?? "none", "fill-opacity": fillAlpha };
    const line = { "stroke-width": width, "stroke-dasharray": dash.join(" ") || "none" };
    this.root.append(svgElement("path", { d: commands.join(""), opacity: alpha, ...paint, ...line }));
  }

  circle(path, x, y, radius) {
    const [r, d] = [radius.toFixed(2), (2 * radius.toFixed(2)).toFixed(2)];
    path.moveTo(x - radius, y);
    path.commands.push(`a${r} ${r} 0 1 0 ${d} 0a${r} ${r} 0 1 0 -${d} 0`);
  }

  text(text, [x, y], { fill, size, alpha = 1, halo }) {
    const font = { "font-size": size, "font-family": FONT, "font-weight": 600 };
    const place = { x, y, "text-anchor": "middle", "dominant-baseline": "central" };
    const outline = halo && { stroke: halo, "stroke-width": size / 4, "paint-order": "stroke" };
    this.root.append(svgElement("text", { fill, opacity: alpha, ...font, ...place, ...outline }, text));
  }
}

export function svgElement(tag, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return element;
}
