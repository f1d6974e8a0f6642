// A table that follows the page's slider while it is held.

const listeners = new WeakMap();

export default function ({ parentElement: root, data }) {
  const table = root.querySelector("table") ?? root.appendChild(tag("table"));

  function show(size) {
    const row = (cells, at) => tag("tr", ...cells.map((cell) => tag(at ? "td" : "th", cell)));
    table.replaceChildren(...data.tables[size].map(row));
  }

  if (!listeners.has(root)) {
    listeners.set(root, (event) => show(event.detail));
    document.addEventListener(SIZE_EVENT, listeners.get(root));
    table.setAttribute("aria-label", data.alt);
    show(data.setting);
  }
  return () => {
    document.removeEventListener(SIZE_EVENT, listeners.get(root));
    listeners.delete(root);
  };
}
