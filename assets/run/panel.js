// A canvas that is painted whole, in the page's colours, and can be pointed at.
import { CanvasPen } from "../common/pens.js";

export class Panel {
  /** `paint(pen, frame)` draws. `press(x, frame)` follows a click, and a drag. */
  constructor(canvas, paint, press) {
    Object.assign(this, { canvas, paint });
    new ResizeObserver(() => this.draw()).observe(canvas);
    if (!press) return;
    let origin = null;
    const follow = ({ offsetX }) => press(offsetX, this.frame);
    canvas.addEventListener("pointerdown", (event) => {
      origin = event.offsetX;
      canvas.setPointerCapture(event.pointerId);
    });
    // A finger that only scrolls the page past the canvas must not move anything.
    canvas.addEventListener("pointermove", (event) => origin !== null && Math.abs(event.offsetX - origin) > 6 && ((origin = Infinity), follow(event)));
    canvas.addEventListener("pointerup", (event) => origin !== null && ((origin = null), follow(event)));
    canvas.addEventListener("pointercancel", () => (origin = null));
  }

  draw() {
    const { canvas } = this;
    const { clientWidth: width, clientHeight: height } = canvas;
    if (!width || !height) return;
    const { color: ink, backgroundColor: paper, fontSize } = getComputedStyle(canvas.closest(".gdd-player"));
    Object.assign(canvas, { width: Math.round(width * devicePixelRatio), height: Math.round(height * devicePixelRatio) });
    const context = canvas.getContext("2d");
    context.scale(devicePixelRatio, devicePixelRatio);
    this.frame = { width, height, ink, paper, size: 0.82 * parseFloat(fontSize) };
    this.paint(new CanvasPen(context), this.frame);
  }
}

export const rectangle = (left, top, right, bottom) => [[left, top], [right, top], [right, bottom], [left, bottom]];

export function polyline(pen, points, style) {
  pen.shape(style, (path) => points.forEach(([x, y], k) => (k ? path.lineTo(x, y) : path.moveTo(x, y))));
}

/** Short enough for an axis or a bar: 0.0123, 4560, 1.2e7. */
export function brief(value, digits = 3) {
  const size = Math.abs(value);
  if (!size || (size >= 1e-3 && size < 10 ** Math.max(5, digits))) return String(Number(value.toPrecision(digits)));
  return value.toExponential(digits - 2).replace(/\.?0*e\+?/, "e");
}

/** The digits that a variable's value needs beyond the usual, if its range is far from zero. */
export function moreDigits({ lower, upper }, variable) {
  const widthsAway = Math.abs(lower[variable]) / (upper[variable] - lower[variable] || Infinity);
  return Math.floor(Math.log10(Math.max(1, widthsAway)));
}
