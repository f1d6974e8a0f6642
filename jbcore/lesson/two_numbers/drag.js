// Moves the dots by mouse, touch or keyboard. Each dot is a slider to a screen reader.

const GRASP = 36; // How many pixels from a dot's centre a finger may land.
const KEY_STEPS = {
  ArrowLeft: -0.1, ArrowDown: -0.1, PageDown: -1, Home: -Infinity,
  ArrowRight: 0.1, ArrowUp: 0.1, PageUp: 1, End: Infinity,
};

export default livePicture((root, data, report) => {
  const part = (id) => root.querySelector(`#${id}`);
  const heap = part("heap"), { reach } = data;
  let values, centres, held, hinted = true;
  let order = [...data.bell.keys()]; // The chosen dot is last, so it rolls over the others.

  const dots = order.map((at) =>
    element("circle", {
      role: "slider",
      tabindex: 0,
      "aria-label": `Point ${at + 1} of ${order.length}`,
      "aria-valuemin": -reach,
      "aria-valuemax": reach,
    }),
  );
  const buttons = Object.keys(data.shapes).map((name) => tag("button", name));

  function draw() {
    const result = test(values, data), chosen = order.at(-1);
    centres = drawHeap(heap, values, order, result, reach, hinted);
    drawMeter(part("meter"), result, data);
    for (const name of ["skewness", "kurtosis", "lm"]) {
      say(part(name), result ? signed(result[name]) : "–");
    }
    say(part("p"), result?.p ?? "–");
    say(part("account"), account(result));
    say(part("verdict"), verdict(result, data));
    part("drag").classList.toggle("rejected", Boolean(result?.rejected));
    part("verdict").classList.toggle("fooled", Boolean(result?.fooled));
    dots.forEach((dot, at) => {
      const own = at === chosen ? `. ${part("account").textContent}` : "";
      assign(dot, { "aria-valuenow": values[at], "aria-valuetext": signed(values[at]) + own });
      dot.classList.toggle("chosen", at === chosen);
    });
    for (const button of buttons) {
      button.ariaPressed = `${data.shapes[button.textContent]}` === `${values}`;
    }
  }

  function leapTo(sample) {
    heap.classList.toggle("leaping", Boolean(values));
    values = [...sample];
    const middle = (values.length - 1.1) / 2; // Piled from the middle out, the heap does not lean.
    order = [...values.keys()].sort((a, b) => Math.abs(a - middle) - Math.abs(b - middle));
    draw();
  }

  function move(at, to) {
    values[at] = Math.min(Math.max(Math.round(100 * to) / 100, -reach), reach);
    order = [...order.filter((other) => other !== at), at];
    hinted = false;
    heap.classList.remove("leaping");
    draw();
  }

  function nearest({ clientX, clientY }) {
    const { left, top } = heap.getBoundingClientRect();
    const distances = centres.map(([x, y]) => Math.hypot(left + x - clientX, top + y - clientY));
    const least = Math.min(...distances);
    return least < GRASP ? distances.indexOf(least) : -1;
  }

  const settle = () => report(values.join(" "));

  heap.onpointerdown = (event) => {
    const at = nearest(event);
    if (at < 0 || held || event.button) return;
    held = { at, pointer: event.pointerId, value: values[at], x: event.clientX };
    heap.setPointerCapture(event.pointerId);
    heap.classList.add("held");
  };
  heap.onpointermove = (event) => {
    if (event.pointerId !== held?.pointer) return heap.classList.toggle("near", nearest(event) >= 0);
    const perPixel = (2 * reach) / (heap.clientWidth - 2 * SIDE);
    if (event.clientX !== held.x || values[held.at] !== held.value) {
      move(held.at, held.value + (event.clientX - held.x) * perPixel);
    }
  };
  heap.onpointerup = heap.onpointercancel = (event) => {
    if (event.pointerId !== held?.pointer) return;
    if (event.type === "pointercancel") values[held.at] = held.value; // The finger meant to scroll.
    else dots[held.at].focus({ preventScroll: true, focusVisible: false });
    held = undefined;
    heap.classList.remove("held");
    draw();
    settle();
  };
  dots.forEach((dot, at) => {
    dot.onkeydown = (event) => {
      if (!(event.key in KEY_STEPS) || event.altKey || event.metaKey) return;
      event.preventDefault();
      move(at, values[at] + KEY_STEPS[event.key]);
    };
    dot.onkeyup = (event) => event.key in KEY_STEPS && settle();
  });
  for (const button of buttons) {
    button.onclick = () => {
      hinted = false;
      leapTo(data.shapes[button.textContent]);
      settle();
    };
  }

  for (const [name, colour] of Object.entries(data.colours)) {
    part("drag").style.setProperty(`--${name}`, colour);
  }
  part("dots").replaceChildren(...dots);
  part("shapes").append(...buttons);
  return { draw, adopt: (setting) => leapTo(setting.split(" ").map(Number)) };
});
