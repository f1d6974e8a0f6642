// Tells window.py how wide the window is, if that is not what it assumed.
export default function ({ data, setStateValue }) {
  const width = Math.min(window.innerWidth, data.widest);
  if (width !== data.width) setStateValue("width", width);
}
