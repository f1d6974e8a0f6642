// What every live picture needs. view.py puts this before a picture's own scripts.

const SIZE_EVENT = "jbcore-size";

function tag(name, ...children) {
  const made = document.createElement(name);
  made.append(...children);
  return made;
}

function scale(low, high, from, to) {
  return (value) => from + ((value - low) / (high - low)) * (to - from);
}

// Text with **bold** parts. The same text is not written twice, or a screen reader would repeat it.
function say(target, text) {
  if (target.dataset.said === text) return;
  target.dataset.said = text;
  target.replaceChildren(...text.split("**").map((part, at) => (at % 2 ? tag("b", part) : part)));
}

// Makes the function that Streamlit calls on every change of data or theme. `start` runs once for
// each picture, and returns `adopt(setting)`, which shows a setting that came from the URL, and
// `draw()`. It calls `report(setting)` when the hand lets go.
function livePicture(start) {
  const running = new WeakMap();

  function begin({ parentElement: root, data, setTriggerValue }) {
    let known, unanswered = [];
    const picture = start(root, data, (setting) => {
      if (setting === (unanswered.at(-1) ?? known)) return;
      unanswered.push(setting);
      setTriggerValue("setting", setting);
    });
    const sizes = new ResizeObserver(picture.draw);
    sizes.observe(root.querySelector("svg, canvas"));

    // The answer to a report must not undo what the hand has done since.
    function hear(setting) {
      if (setting === known) return;
      known = setting;
      const answered = unanswered.indexOf(setting);
      unanswered = answered < 0 ? [] : unanswered.slice(answered + 1);
      if (answered < 0) picture.adopt(setting);
    }
    return { hear, draw: picture.draw, stop: () => (sizes.disconnect(), running.delete(root)) };
  }

  return (component) => {
    const root = component.parentElement;
    if (!running.has(root)) running.set(root, begin(component));
    const { hear, draw, stop } = running.get(root);
    hear(component.data.setting);
    requestAnimationFrame(draw); // In the new theme, if that is what changed.
    return stop;
  };
}
