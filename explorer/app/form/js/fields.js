// A view for each class in explorer/app/form/fields.py: (part, send) => { element, update(part) }.
import { el, fill, setText } from "../../../player/js/dom.js";

const LONGEST_PASTE = 5_000_000; // characters; a websocket message is capped

/** Add the explanation and the message that every control has. `show(part)` sets its value. */
export function control(part, input, body, show = () => {}) {
  const help = el("p", { role: "status" });
  let revision = null;
  input.setAttribute("aria-label", part.label);
  input.setAttribute("aria-description", part.description);
  return {
    element: el(`.control.${part.kind}`, { title: part.description }, body, help),
    help,
    update(latest) {
      input.disabled = latest.disabled;
      input.setAttribute("aria-invalid", latest.error_state);
      setText(help, latest.helper_text);
      help.className = latest.error_state ? "failed" : "";
      show(latest, latest.revision !== revision);
      revision = latest.revision;
    },
  };
}

const outlined = (part, input) => el("label.outlined", {}, el("span", {}, part.label), input);
const showValue = (input) => ({ value }, revised) => revised && (input.value = value ?? "");

function button(part, send) {
  const input = el("button", { type: "button", onclick: () => send({}) }, part.label);
  return control(part, input, input);
}

export const VIEWS = {
  Column: () => ({ element: el(".column") }),
  Row: () => ({ element: el(".row") }),
  Heading: ({ text }) => ({ element: el("h2", {}, text) }),
  Steps: ({ texts }) => ({ element: el("ol", {}, texts.map((text) => el("li", {}, text))) }),
  Button: button,
  Download: button,

  Toggle(part, send) {
    const press = (down) => input.setAttribute("aria-pressed", down);
    const onclick = () => {
      const down = input.getAttribute("aria-pressed") !== "true";
      press(down);
      send({ value: down });
    };
    const input = el("button", { type: "button", onclick }, part.label);
    return control(part, input, input, ({ value }, revised) => revised && press(value));
  },

  Switch(part, send) {
    const input = el("input", { type: "checkbox", role: "switch", onchange: () => send({ value: input.checked }) });
    return control(part, input, el("label", {}, input, part.label), ({ value }, revised) => revised && (input.checked = value));
  },

  TextInput(part, send) {
    const input = el("input", { type: "text", placeholder: part.placeholder, onchange: () => send({ value: input.value }) });
    return control(part, input, outlined(part, input), showValue(input));
  },

  Formula(part, send) {
    const oninput = () => send({ value: input.value });
    const input = el("input", { type: "text", spellcheck: "false", autocapitalize: "off", autocomplete: "off", oninput });
    const example = (text) => el("button", { type: "button", onclick: () => [(input.value = text), oninput()] }, text);
    const pointer = el("code");
    const view = control(part, input, [outlined(part, input), pointer], (latest, revised) => {
      showValue(input)(latest, revised);
      const [before, wrong, after] = latest.mistake;
      fill(pointer, wrong !== undefined && [before, el("mark", {}, wrong || " "), after]);
    });
    view.element.append(el(".examples", { role: "group", "aria-label": "Starting points" }, part.examples.map(example)));
    return view;
  },

  TextArea(part, send) {
    const oninput = () => {
      if (input.value.length <= LONGEST_PASTE) return send({ value: input.value });
      Object.assign(view.help, { textContent: "That is too long to paste. Upload it as a file.", className: "failed" });
    };
    const input = el("textarea", { rows: 2, spellcheck: "false", autocapitalize: "off", oninput });
    const view = control(part, input, outlined(part, input), (latest, revised) => {
      showValue(input)(latest, revised);
      input.placeholder = latest.placeholder;
    });
    return view;
  },

  NumberInput(part, send) {
    const onchange = () => send({ value: Number.isFinite(input.valueAsNumber) ? input.valueAsNumber : null });
    const input = el("input", { type: "number", step: part.step, onchange });
    return control(part, input, outlined(part, input), showValue(input));
  },

  Slider(part, send) {
    const shown = el("b");
    const oninput = () => {
      setText(shown, input.value);
      send({ value: input.valueAsNumber });
    };
    const input = el("input", { type: "range", min: 1, oninput });
    return control(part, input, el("label", {}, el("span", {}, `${part.label}: `, shown), input), ({ value, end }, revised) => {
      input.max = end;
      if (revised) input.value = value;
      setText(shown, input.value);
    });
  },

  Select(part, send) {
    const input = el("select", { onchange: () => send({ value: input.value }) });
    let listed = null;
    return control(part, input, outlined(part, input), ({ options, value }, revised) => {
      const relisted = listed !== (listed = options.join("\n"));
      if (relisted) fill(input, options.map((text) => el("option", { value: text }, text)));
      if (relisted || revised) input.selectedIndex = value;
    });
  },

  Segments(part, send) {
    const group = el("fieldset");
    return control(part, group, group, ({ options, value }) => {
      if (group.children.length !== options.length) {
        fill(group, options.map((text) => el("button", { type: "button", onclick: () => send({ value: text }) }, text)));
      }
      [...group.children].forEach((segment, index) => segment.setAttribute("aria-pressed", index === value));
    });
  },
};
