// A ruler along one edge of a label. Inches are divided in tenths and hundredths, as the printer counts them.

// As in inspector.css.
export const thickness = { top: 30, left: 38 };

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
function shape(tag, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, String(value)));
  return element;
}

/**
 * @param {"top" | "left"} edge
 * @param {number} length In pixels.
 * @param {number} pixelsPerUnit
 * @param {string} unit
 */
export function ruler(edge, length, pixelsPerUnit, unit) {
  const isTop = edge === "top";
  const base = thickness[edge] - 4;
  const steps = unit === "in" ? [[0.01, 5], [0.02, 5], [0.05, 5], [0.1, 5]] : [[0.2, 5], [1, 5], [2, 5]];
  const [step, ticksPerNumber] = steps.find(([size]) => size * pixelsPerUnit >= 7.5) ?? steps[steps.length - 1];
  const size = isTop ? { width: length, height: thickness.top } : { width: thickness.left, height: length };
  const svg = shape("svg", { class: "ruler", "aria-hidden": "true", ...size });
  let ticks = "";
  for (let tick = 0; tick * step * pixelsPerUnit <= length; tick++) {
    const at = tick * step * pixelsPerUnit;
    const isNumbered = tick % ticksPerNumber === 0;
    const reach = isNumbered ? -9 : -4;
    ticks += isTop ? `M${at} ${base}v${reach}` : `M${base} ${at}h${reach}`;
    if (isNumbered) {
      const place = isTop ? { x: at, y: base - 13 } : { x: base - 12, y: at + 4 };
      const number = shape("text", { ...place, "text-anchor": isTop ? "middle" : "end" });
      number.textContent = String(Number((tick * step).toFixed(2)));
      svg.append(number);
    }
  }
  svg.append(shape("path", { d: ticks }));
  return svg;
}
