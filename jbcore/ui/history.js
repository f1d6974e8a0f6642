// One entry in the browser's history for each thing the visitor does. Streamlit makes two for a
// change of page, the first without the old page's settings, so Back would lose them.
if (!window.jbcoreHistory) {
  window.jbcoreHistory = true;
  const push = history.pushState.bind(history);
  let acted = false;
  for (const event of ["pointerdown", "click", "keydown", "input"]) {
    addEventListener(event, () => (acted = true), true);
  }
  addEventListener("popstate", () => (acted = false));
  history.pushState = (...entry) => {
    if (acted) push(...entry);
    else history.replaceState(...entry);
    acted = false;
  };
}
