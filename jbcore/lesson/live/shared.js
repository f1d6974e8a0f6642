// What every live picture needs. view.py puts this before a picture's own scripts.

const SIZE_EVENT = "jbcore-size";

function element(name, attributes = {}, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", name);
  made.append(...children);
  return assign(made, attributes);
}

function assign(target, attributes) {
  for (const [key, value] of Object.entries(attributes)) target.setAttribute(key, value);
  return target;
}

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
    sizes.observe(root.querySelector("svg"));

    // The answer to a report must not undo what the hand has done since.
    function hear(setting) {
      if (setting === known) return;
      known = setting;
      const answered = unanswered.indexOf(setting);
      unanswered = answered < 0 ? [] : unanswered.slice(answered + 1);
      if (answered < 0) picture.adopt(setting);
    }
    return { hear, stop: () => (sizes.disconnect(), running.delete(root)) };
  }

  return (component) => {
    const root = component.parentElement;
    if (!running.has(root)) running.set(root, begin(component));
    running.get(root).hear(component.data.setting);
    return running.get(root).stop;
  };
}
