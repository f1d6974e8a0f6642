// The two pictures of step 1: the heap of dots, and LM as a bar.

const SIDE = 14;
const HINT = 62; // Half the width of the words that invite a drag.
const METER_END = 12;
const ALERT = { fill: "var(--highlight)", class: "bold" };

function element(name, attributes = {}, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", name);
  made.append(...children);
  return assign(made, attributes);
}

function assign(target, attributes) {
  for (const [key, value] of Object.entries(attributes)) target.setAttribute(key, value);
  return target;
}

const note = (text, x, y, anchor = "middle", look = { class: "axis" }) =>
  element("text", { x, y, "text-anchor": anchor, ...look }, text);

// Each dot rests as low as those before it allow. A heap too tall for its room is squeezed.
function heapHeights(places, order, diameter, room) {
  const heights = [];
  for (const own of order) {
    const apart = (other) => Math.abs(places[other] - places[own]);
    const beside = order
      .filter((other) => other in heights && apart(other) < diameter)
      .map((other) => [heights[other], Math.sqrt(diameter ** 2 - apart(other) ** 2)]);
    const free = (height) => beside.every(([at, gap]) => Math.abs(height - at) > gap - 0.01);
    heights[own] = Math.min(...[0, ...beside.map(([at, gap]) => at + gap)].filter(free));
  }
  const squeeze = Math.min(room / Math.max(...heights), 1);
  return heights.map((height) => height * squeeze);
}

// The normal curve has the area that the dots take up, so a normal sample fills it.
function bellOutline({ centre, spread }, x, reach, floor, area) {
  const peak = Math.min(area / (x(spread) - x(0)) / Math.sqrt(2 * Math.PI), floor - 30);
  const [from, to] = [Math.max(centre - 4 * spread, -reach), Math.min(centre + 4 * spread, reach)];
  const points = Array.from({ length: 81 }, (_, step) => {
    const at = from + ((to - from) * step) / 80;
    return [x(at), floor - peak * Math.exp(-(((at - centre) / spread) ** 2) / 2)];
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
    const at = Math.min(Math.max(places[order.at(-1)], HINT), width - HINT);
    const under = centres.filter(([place]) => Math.abs(place - at) < HINT + radius);
    const top = Math.max(Math.min(...under.map(([, y]) => y)) - radius - 12, 36);
    parts.push(note("← Drag any dot →", at, top, "middle", ALERT));
  }
  svg.querySelector("#backdrop").replaceChildren(...parts);
  return centres;
}

function drawMeter(svg, result, { critical, level }) {
  const [top, height, end] = [32, 24, svg.clientWidth - SIDE];
  const place = scale(0, METER_END, SIDE, end), x = (lm) => Math.min(place(lm), end);
  const shape = (d, fill, opacity = 1) => element("path", { d, fill, "fill-opacity": opacity });
  const box = (from, to, ...look) => shape(`M${from},${top}H${to}v${height}H${from}Z`, ...look);
  const lm = result?.lm ?? 0, line = x(critical), below = top + height + 17;
  // A bar that runs off the end keeps the proportion of its parts.
  const share = lm ? result.parts[0] / lm : 0, joint = SIDE + (x(lm) - SIDE) * share;
  const key = (name, at, percent) => [
    shape(`M${at},${below - 6}h12v12h-12Z`, `var(--${name})`),
    note(`${lm ? `${percent}% ` : ""}from ${name}`, at + 17, below, "start"),
  ];
  const arrow = `M${end + 2},${top}l12,${height / 2}l-12,${height / 2}Z`;
  svg.replaceChildren(
    box(SIDE, line, "currentColor", 0.06),
    box(line, end, ALERT.fill, 0.16),
    box(SIDE, joint, "var(--skewness)"),
    box(joint, x(lm), "var(--kurtosis)"),
    shape(arrow, "var(--kurtosis)", lm > METER_END ? 1 : 0),
    shape(`M${line - 1},${top - 20}h2v${height + 24}h-2Z`, ALERT.fill),
    note("Not rejected", line - 8, top - 12, "end"),
    note(`Rejected at ${level}: LM > ${signed(critical)}`, line + 8, top - 12, "start", ALERT),
    ...key("skewness", SIDE, Math.round(100 * share)),
    ...key("kurtosis", SIDE + 165, 100 - Math.round(100 * share)),
  );
}
