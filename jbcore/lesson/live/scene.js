// Draws the panels that scene.py describes.

const MARGIN = { left: 50, right: 10, top: 24, bottom: 44 };
const DOT_LAYERS = 12; // One path is fast but evenly see-through. Several show where dots crowd.

const tenths = (pixels) => Math.round(10 * pixels) / 10;
const outline = (points) => `M${points.join("L")}`;

// Each takes a mark, its points in pixels, and the panel's scales.
const MARKS = {
  curve: (mark, points) => [
    element("path", {
      d: outline(points),
      stroke: mark.colour,
      "stroke-width": mark.width,
      "stroke-dasharray": mark.dashes,
    }),
  ],
  area: (mark, points) => [
    element("path", { d: outline(points), fill: mark.colour, "fill-opacity": mark.opacity }),
  ],
  bars(mark, points, x, y) {
    const width = x(mark.width) - x(0);
    const box = ([at, top]) => `M${at - width / 2},${top}h${width}V${y(0)}h${-width}Z`;
    const d = points.map(box).join("");
    return [element("path", { d, fill: mark.colour, "fill-opacity": mark.opacity })];
  },
  dots(mark, points) {
    const layers = [];
    points
      .filter((_, at) => mark.shown[at] === "1")
      .forEach((point, at) => (layers[at % DOT_LAYERS] ??= []).push(`M${point}h0`));
    const look = { stroke: mark.colour, "stroke-width": mark.size, "stroke-opacity": mark.opacity };
    return layers.map((layer) => element("path", { d: layer.join(""), ...look }));
  },
  words(mark, [[x, y]]) {
    const look = { fill: mark.colour, "text-anchor": mark.anchor, class: mark.bold ? "bold" : "" };
    return [element("text", { x, y: y - mark.rise, ...look }, mark.text)];
  },
};

function axisParts(panel, x, y) {
  const [left, right] = [x(panel.x.low), x(panel.x.high)];
  const [bottom, top] = [y(panel.y.low), y(panel.y.high)];
  const text = (words, place) =>
    element("text", { class: "axis", "text-anchor": "middle", ...place }, words);
  return [
    ...panel.y.ticks.flatMap(([at, label]) => [
      element("path", { class: "grid", d: `M${left},${y(at)}H${right}` }),
      text(label, { x: left - 7, y: y(at), "text-anchor": "end" }),
    ]),
    ...panel.x.ticks.flatMap(([at, label]) => [
      element("path", { class: "tick", d: `M${x(at)},${bottom}v4` }),
      text(label, { x: x(at), y: bottom + 14 }),
    ]),
    text(panel.x.title, { x: (left + right) / 2, y: bottom + 34 }),
    text(panel.y.title, { transform: `translate(${left - 41},${(bottom + top) / 2}) rotate(-90)` }),
  ];
}

function drawScene(svg, panels) {
  const across = scale(0, 1, MARGIN.left, svg.clientWidth - MARGIN.right);
  const up = scale(0, 1, svg.clientHeight - MARGIN.bottom, MARGIN.top);
  const parts = panels.flatMap((panel) => {
    const x = scale(panel.x.low, panel.x.high, ...panel.across.map(across));
    const y = scale(panel.y.low, panel.y.high, ...panel.up.map(up));
    const marks = panel.marks.flatMap((mark) => {
      const points = mark.x.map((at, i) => [x(at), y(mark.y[i])].map(tenths));
      return MARKS[mark.kind](mark, points, x, y);
    });
    return [...axisParts(panel, x, y), ...marks];
  });
  svg.replaceChildren(...parts);
}

// The panels a share of the way from one frame's to another's. Only places glide.
function between(from, to, share) {
  return to.map((panel, p) => ({
    ...panel,
    marks: panel.marks.map((mark, m) => {
      const old = from[p].marks[m];
      const glide = (key) => old[key].map((value, i) => value + (mark[key][i] - value) * share);
      return { ...mark, x: glide("x"), y: glide("y") };
    }),
  }));
}
