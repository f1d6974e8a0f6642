// A slider over N. The browser holds every stop's frame, so the picture follows while it is held.

const GLIDE_MS = 160;

export default livePicture((root, { frames, alt }, report) => {
  const [slider, canvas] = ["input", "canvas"].map((name) => root.querySelector(name));
  const stops = Object.keys(frames); // Whole numbers as keys come in rising order.
  let shown, glide;

  const draw = () => drawScene(canvas, shown);

  function follow() {
    const size = stops[slider.value], text = Number(size).toLocaleString("en");
    root.querySelector("#size").textContent = text;
    slider.setAttribute("aria-valuetext", text);
    say(root.querySelector("#sentence"), frames[size].sentence);
    document.dispatchEvent(new CustomEvent(SIZE_EVENT, { detail: size }));

    const from = shown, to = frames[size].panels;
    const start = performance.now() - GLIDE_MS / 8; // So that the first picture has moved already.
    const still = !from || matchMedia("(prefers-reduced-motion)").matches;
    function step() {
      const left = still ? 0 : Math.max(1 - (performance.now() - start) / GLIDE_MS, 0);
      shown = left ? between(from, to, 1 - left * left) : to;
      draw();
      if (left) glide = requestAnimationFrame(step);
    }
    cancelAnimationFrame(glide);
    if (still) step();
    else glide = requestAnimationFrame(step);
  }

  canvas.setAttribute("aria-label", alt);
  slider.max = stops.length - 1;
  slider.oninput = follow;
  slider.onchange = () => report(stops[slider.value]);
  return {
    draw,
    adopt(size) {
      slider.value = stops.indexOf(size);
      follow();
    },
  };
});
