// Draws the panels that scene.py describes, on a canvas: a thousand dots are too slow as SVG.

const MARGIN = { left: 52, right: 14, top: 24, bottom: 44 };
const ALIGNMENTS = { start: "left", middle: "center", end: "right" };

function trace(pen, points) {
  pen.beginPath();
  for (const point of points) pen.lineTo(...point);
}

// Each takes a pen in the mark's colour, the mark, its points in pixels, and the panel's scales.
const MARKS = {
  curve(pen, mark, points) {
    pen.lineWidth = mark.width;
    pen.setLineDash(mark.dashes ?? []);
    trace(pen, points);
    pen.stroke();
  },
  area(pen, mark, points) {
    trace(pen, points);
    pen.fill();
  },
  bars(pen, mark, points, x, y) {
    const width = x(mark.width) - x(0);
    for (const [at, top] of points) pen.fillRect(at - width / 2, top, width, y(0) - top);
  },
  dots(pen, mark, points) {
    for (const point of points.filter((_, at) => mark.shown[at] === "1")) {
      pen.beginPath();
      pen.arc(...point, mark.size / 2, 0, 2 * Math.PI);
      pen.fill();
    }
  },
  words(pen, mark, [point]) {
    pen.font = `${mark.bold ? "600 16px" : "14.5px"} ${pen.theme.font}`;
    pen.textAlign = ALIGNMENTS[mark.anchor];
    pen.translate(point[0], point[1] - (mark.rise ?? 0));
    if (mark.upright) pen.rotate(-Math.PI / 2);
    if (!mark.opacity) {
      Object.assign(pen, { strokeStyle: pen.theme.paper, lineWidth: 3 }); // Clear of what is behind.
      pen.strokeText(mark.text, 0, 0);
    }
    pen.fillText(mark.text, 0, 0);
  },
};

function paint(pen, mark, ...places) {
  pen.save();
  pen.fillStyle = pen.strokeStyle = mark.colour || pen.theme.ink;
  pen.globalAlpha = mark.opacity ?? 1;
  MARKS[mark.kind](pen, mark, ...places);
  pen.restore();
}

function drawAxes(pen, panel, x, y) {
  const [left, right] = [x(panel.x.low), x(panel.x.high)];
  const [bottom, top] = [y(panel.y.low), y(panel.y.high)];
  const rule = (opacity, ...ends) => paint(pen, { kind: "curve", width: 1, opacity }, ends);
  const write = (text, point, look) =>
    paint(pen, { kind: "words", text, anchor: "middle", opacity: 0.75, ...look }, [point]);
  for (const [at, label] of panel.y.ticks) {
    rule(0.09, [left, y(at)], [right, y(at)]);
    write(label, [left - 7, y(at)], { anchor: "end" });
  }
  for (const [at, label] of panel.x.ticks) {
    rule(0.45, [x(at), bottom], [x(at), bottom + 4]);
    write(label, [x(at), bottom + 15]);
  }
  write(panel.x.title, [(left + right) / 2, bottom + 34]);
  write(panel.y.title, [left - 42, (bottom + top) / 2], { upright: true });
}

function drawScene(canvas, panels) {
  const { clientWidth: width, clientHeight: height } = canvas, style = getComputedStyle(canvas);
  // This option keeps the drawing off the graphics card, where small shapes are slow.
  const pen = canvas.getContext("2d", { willReadFrequently: true });
  const paper = style.getPropertyValue("--st-background-color");
  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  Object.assign(pen, { lineCap: "round", lineJoin: "round", textBaseline: "middle" });
  pen.theme = { ink: style.color, font: style.fontFamily, paper };
  pen.scale(devicePixelRatio, devicePixelRatio);

  const across = scale(0, 1, MARGIN.left, width - MARGIN.right);
  const up = scale(0, 1, height - MARGIN.bottom, MARGIN.top);
  for (const panel of panels) {
    const x = scale(panel.x.low, panel.x.high, ...panel.across.map(across));
    const y = scale(panel.y.low, panel.y.high, ...panel.up.map(up));
    drawAxes(pen, panel, x, y);
    for (const mark of panel.marks) {
      paint(pen, mark, mark.x.map((at, i) => [x(at), y(mark.y[i])]), x, y);
    }
  }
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
