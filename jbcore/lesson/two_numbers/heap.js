// The two pictures of step 1: the heap of dots, and LM as a bar.

const SIDE = 14;
const METER_END = 12;

const note = (text, x, y, anchor = "middle", look = { class: "axis" }) =>
  element("text", { x, y, "text-anchor": anchor, ...look }, text);

// Each dot rests as low as those before it allow. A heap too tall for its room is squeezed.
function heapHeights(places, order, diameter, room) {
  const heights = [];
  for (const own of order) {
    const beside = order
      .filter((other) => other in heights && Math.abs(places[other] - places[own]) < diameter)
      .map((other) => [heights[other], Math.sqrt(diameter ** 2 - (places[other] - places[own]) ** 2)]);
    const free = (height) => beside.every(([at, gap]) => Math.abs(height - at) > gap - 0.01);
    heights[own] = Math.min(...[0, ...beside.map(([at, gap]) => at + gap)].filter(free));
  }
  const squeeze = Math.min(room / Math.max(...heights), 1);
  return heights.map((height) => height * squeeze);
}

// The normal curve has the area that the dots take up, so a normal sample fills it.
function bellOutline({ centre, spread }, x, reach, floor, area) {
  const peak = area / (x(spread) - x(0)) / Math.sqrt(2 * Math.PI);
  const [from, to] = [Math.max(centre - 4 * spread, -reach), Math.min(centre + 4 * spread, reach)];
  const points = Array.from({ length: 81 }, (_, step) => {
    const at = from + ((to - from) * step) / 80;
    return [x(at), floor - Math.min(peak, floor - 30) * Math.exp(-(((at - centre) / spread) ** 2) / 2)];
  });
  return `M${x(from)},${floor}L${points.join("L")}V${floor}`;
}

// Places the dots, and returns where they are.
function drawHeap(svg, values, order, result, reach, hinted) {
  const width = svg.clientWidth, floor = svg.clientHeight - 26;
  const x = scale(-reach, reach, SIDE, width - SIDE);
  const radius = Math.min(Math.max(width / 44, 10), 16);
  const places = values.map(x);
  const heights = heapHeights(places, order, 2 * radius, floor - 30 - 2 * radius);
  const centres = places.map((place, at) => [place, floor - radius - heights[at]]);
  svg.querySelectorAll("circle").forEach((dot, at) => {
    assign(dot, { cx: centres[at][0], cy: centres[at][1], r: radius });
  });

  const parts = [element("path", { class: "tick", d: `M${x(-reach)},${floor}H${x(reach)}` })];
  for (let at = -reach; at <= reach; at += 2) {
    parts.push(element("path", { class: "tick", d: `M${x(at)},${floor}v4` }));
    parts.push(note(`${at}`.replace("-", "−"), x(at), floor + 15));
  }
  if (result) {
    const d = bellOutline(result, x, reach, floor, values.length * 4.4 * radius ** 2);
    parts.push(element("path", { class: "tick", d, fill: "currentColor", "fill-opacity": 0.07 }));
    parts.push(note("Grey: the normal curve with this mean and spread", 0, 18, "start"));
  }
  if (hinted) {
    const [at, top] = centres[order.at(-1)], look = { fill: "var(--highlight)", class: "bold" };
    const inside = Math.min(Math.max(at, 64), width - 64);
    parts.push(note("← Drag any dot →", inside, top - radius - 14, "middle", look));
  }
  svg.querySelector("#backdrop").replaceChildren(...parts);
  return centres;
}

function drawMeter(svg, result, { critical, level }) {
  const [top, height, end] = [32, 24, svg.clientWidth - SIDE];
  const place = scale(0, METER_END, SIDE, end), x = (lm) => Math.min(place(lm), end);
  const box = (from, to, fill, opacity) =>
    element("path", { d: `M${from},${top}H${to}v${height}H${from}Z`, fill, "fill-opacity": opacity });
  const lm = result?.lm ?? 0, line = x(critical), below = top + height + 17;
  // A bar that runs off the end keeps the proportion of its parts.
  const joint = lm ? SIDE + ((x(lm) - SIDE) * result.parts[0]) / lm : SIDE;
  const share = Math.round((100 * (joint - SIDE)) / (x(lm) - SIDE));
  const key = (name, at, opacity, part) => [
    element("path", { d: `M${at},${below - 6}h12v12h-12Z`, fill: "var(--lm)", "fill-opacity": opacity }),
    note(`${lm ? `${part}% ` : ""}from ${name}`, at + 17, below, "start"),
  ];
  const arrow = `M${end + 2},${top}l12,${height / 2}l-12,${height / 2}Z`;
  const rejects = { fill: "var(--highlight)", class: "bold" };
  svg.replaceChildren(
    box(SIDE, line, "currentColor", 0.06),
    box(line, end, "var(--highlight)", 0.16),
    box(SIDE, joint, "var(--lm)", 1),
    box(joint, x(lm), "var(--lm)", 0.5),
    element("path", { d: lm > METER_END ? arrow : "M0,0", fill: "var(--lm)", "fill-opacity": 0.5 }),
    element("path", { d: `M${line},${top - 20}v${height + 24}`, stroke: rejects.fill, "stroke-width": 2 }),
    note("Not rejected", line - 8, top - 12, "end"),
    note(`Rejected at ${level}: LM > ${signed(critical)}`, line + 8, top - 12, "start", rejects),
    ...key("skewness", SIDE, 1, share),
    ...key("kurtosis", SIDE + 165, 0.5, 100 - share),
  );
}
