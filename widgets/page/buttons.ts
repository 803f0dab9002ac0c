import { element } from "../front-end/dom.js";

export const button = (label: string, onclick: () => void): HTMLButtonElement =>
  element("button", { type: "button", className: "widget-button", onclick }, label);

/** One of them is pressed at a time. `onChoice` also hears of the `first`. */
export function choiceButtons<Name extends string>(
  names: readonly Name[],
  first: Name,
  onChoice: (name: Name) => void,
): HTMLButtonElement[] {
  const buttons = names.map((name) => button(name, () => choose(name)));
  function choose(name: Name): void {
    for (const [k, one] of buttons.entries()) one.ariaPressed = String(names[k] === name);
    onChoice(name);
  }
  choose(first);
  return buttons;
}
