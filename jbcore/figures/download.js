// Makes a figure's file in the browser when a link such as "#download/qq_plot.svg" is followed.
// The app and the HTML report both load this. It holds no markup, which Streamlit would strip.
if (!window.jbcoreDownloads) {
  window.jbcoreDownloads = true;

  const LINK_START = "#download/";
  const SVG = "http://www.w3.org/2000/svg";
  // The size does not follow the window, so that a phone gives the same file as a laptop.
  const WIDTH = 700, LEAST_HEIGHT = 420, BORDER = 10;
  const PANEL = { width: 240, height: 260 }, MOST_PANELS_ACROSS = 4;
  const PNG_SCALE = 4; // 2,880 pixels: over 300 to the inch across a page.

  const AXIS = { gridcolor: "#E4E7EB", zerolinecolor: "#E4E7EB", automargin: true };
  const PRINT_THEME = {
    paper_bgcolor: "white",
    plot_bgcolor: "white",
    font: { color: "#1C2430", family: "Arial, Helvetica, sans-serif" },
    margin: { pad: 6 },
    xaxis: { ...AXIS, showgrid: false, title: { standoff: 12 } },
    yaxis: { ...AXIS, title: { standoff: 12 } },
  };

  // A plot as it stands, zoomed or turned, but in the print theme and without its controls.
  async function drawForPrint(plot, size) {
    const { sliders, updatemenus, ...layout } = plot.layout;
    if (sliders) layout.margin = { ...layout.margin, b: 0 };
    const figure = {
      data: plot.data,
      layout: { ...layout, template: { layout: PRINT_THEME } },
      config: { plotGlPixelRatio: PNG_SCALE }, // A 3D scene is a bitmap even inside an SVG file.
    };
    const text = await Plotly.toImage(figure, { format: "svg", imageDataOnly: true, ...size });
    return new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
  }

  function svgElement(name, attributes) {
    const element = document.createElementNS(SVG, name);
    for (const entry of Object.entries(attributes)) element.setAttribute(...entry);
    return element;
  }

  // One drawing of a plot, or of several small ones in rows.
  async function draw(plots) {
    const whole = { width: WIDTH, height: Math.max(plots[0].layout.height, LEAST_HEIGHT) };
    const cell = plots.length > 1 ? PANEL : whole;
    const rows = Math.ceil(plots.length / MOST_PANELS_ACROSS);
    const columns = Math.ceil(plots.length / rows);
    const width = columns * cell.width + 2 * BORDER, height = rows * cell.height + 2 * BORDER;
    const sheet = svgElement("svg", { width, height, viewBox: `0 0 ${width} ${height}` });
    sheet.append(svgElement("rect", { width, height, fill: "white" }));
    for (const [index, plot] of plots.entries()) {
      const x = BORDER + (index % columns) * cell.width;
      const y = BORDER + Math.floor(index / columns) * cell.height;
      const place = svgElement("g", { transform: `translate(${x} ${y})` });
      place.append(...(await drawForPrint(plot, cell)).children);
      sheet.append(place);
    }
    return sheet;
  }

  function svgFile(drawing) {
    return new Blob([new XMLSerializer().serializeToString(drawing)], { type: "image/svg+xml" });
  }

  async function pngFile(drawing) {
    const image = new Image();
    image.src = URL.createObjectURL(svgFile(drawing));
    await image.decode();
    const canvas = document.createElement("canvas");
    canvas.width = image.width * PNG_SCALE;
    canvas.height = image.height * PNG_SCALE;
    canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
    URL.revokeObjectURL(image.src);
    return new Promise((resolve) => canvas.toBlob(resolve, "image/png"));
  }

  function save(file, name) {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(file);
    link.download = name;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000); // Some browsers read it late.
  }

  addEventListener("click", async (event) => {
    const link = event.target.closest?.(`a[href^="${LINK_START}"]`);
    if (!link) return;
    event.preventDefault();
    const fileName = decodeURIComponent(link.getAttribute("href").slice(LINK_START.length));
    const [, name, format] = /^(.*)\.(svg|png)$/.exec(fileName);
    // The report has the link inside its figure. The app's menu floats free of its chart.
    const holder = link.closest("figure") ?? document.querySelector(`.st-key-chart_${name}`);
    const drawing = await draw([...holder.querySelectorAll(".js-plotly-plot")]);
    save(format === "svg" ? svgFile(drawing) : await pngFile(drawing), fileName);
  }, true);
}
