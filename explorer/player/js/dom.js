// Building elements. Text is only ever set as text, so names and sequences never become markup.

export function el(tag, properties = {}, ...children) {
  const [name, ...classes] = tag.split(".");
  const element = document.createElement(name || "div");
  element.classList.add(...classes);
  for (const [key, value] of Object.entries(properties)) {
    if (key.startsWith("on")) element.addEventListener(key.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(key, value === true ? "" : value);
  }
  return fill(element, ...children);
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter((child) => child || child === 0));
  return element;
}

export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

const ICONS = {
  play: "M8 5v14l11-7z",
  pause: "M7 5h3.5v14H7zM13.5 5H17v14h-3.5z",
  forward: "M9 5l7 7-7 7-1.8-1.8L12.4 12 7.2 6.8z",
  back: "M15 5l-7 7 7 7 1.8-1.8L11.6 12l5.2-5.2z",
  start: "M6 6h2.4v12H6zM18 6v12l-9-6z",
  end: "M15.6 6H18v12h-2.4zM6 6v12l9-6z",
  plus: "M11 5h2v6h6v2h-6v6h-2v-6H5v-2h6z",
  minus: "M5 11h14v2H5z",
  fit: "M4 4h6v2H6v4H4zM14 4h6v6h-2V6h-4zM4 14h2v4h4v2H4zM18 14h2v6h-6v-2h4z",
  follow: "M11 2h2v5h-2zM11 17h2v5h-2zM2 11h5v2H2zM17 11h5v2h-5zM12 9a3 3 0 100 6 3 3 0 000-6z",
  open: "M13 4h7v7h-2V7.4l-7.3 7.3-1.4-1.4L16.6 6H13zM4 6h6v2H6v10h10v-4h2v6H4z",
  close: "M6.4 5L12 10.6 17.6 5 19 6.4 13.4 12l5.6 5.6-1.4 1.4-5.6-5.6L6.4 19 5 17.6l5.6-5.6L5 6.4z",
};

export function iconButton(name, icon, hint, onclick) {
  const button = el("button.icon", { type: "button", onclick });
  return relabel(button, name, icon, hint);
}

export function relabel(button, name, icon, hint) {
  const svg = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  const path = svg.appendChild(document.createElementNS(svg.namespaceURI, "path"));
  svg.setAttribute("viewBox", "0 0 24 24");
  svg.setAttribute("aria-hidden", "true");
  path.setAttribute("d", ICONS[icon]);
  button.setAttribute("aria-label", name);
  button.title = hint;
  return fill(button, svg);
}

export function button(name, hint, onclick, kind = "") {
  return el(`button.${kind || "plain"}`, { type: "button", title: hint, onclick }, name);
}

/** A labelled drop-down. `choices` maps each value to its text. */
export function choice(name, hint, choices, onchange) {
  const options = Object.entries(choices).map(([value, text]) => el("option", { value }, text));
  const select = el("select", { "aria-label": name, onchange: () => onchange(select.value) }, options);
  const element = el("label.choice", { title: hint }, el("span", {}, name), select);
  /** Disable one value, showing why, or enable it again. */
  const forbid = (value, reason) => {
    const option = options.find((candidate) => candidate.value === value);
    option.disabled = Boolean(reason);
    option.textContent = reason ? `${choices[value]} (${reason})` : choices[value];
  };
  return { element, select, forbid };
}

/** Return a function that runs `action` once, at the next frame, however often it is called. */
export function oncePerFrame(action) {
  let waiting = false;
  return () => {
    if (waiting) return;
    waiting = true;
    requestAnimationFrame(() => {
      waiting = false;
      action();
    });
  };
}

/** Return a function that runs `action` when it has not been called for `delay` milliseconds. */
export function settled(delay, action) {
  let timer;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, delay);
  };
}

/** How much a large screen has enlarged an element whose type is 14 px at heart. */
export const unitOf = (element) => parseFloat(getComputedStyle(element).fontSize) / 14;

/** Size a canvas in device pixels, and return a context that draws in CSS pixels. */
export function sizedContext(canvas, width, height, options = {}, unit = 1) {
  const ratio = Math.min(window.devicePixelRatio || 1, 2) * unit;
  const [across, down] = [Math.round(width * ratio), Math.round(height * ratio)];
  if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, { width: across, height: down });
  const context = canvas.getContext("2d", options);
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  return Object.assign(context, { ratio });
}
