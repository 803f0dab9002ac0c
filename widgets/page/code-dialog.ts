// The laboratory's set-up as a notebook's cell. The browser's own dialog closes on Escape, and gives the focus back.

import { type Language, LANGUAGES } from "../../src/show/page/laboratory/program.js";
import { element } from "../front-end/dom.js";
import { button, choiceButtons } from "./buttons.js";

let chosen: Language = LANGUAGES[0];

export function codeDialog(codeIn: (language: Language) => string): void {
  const code = element("pre", { tabIndex: 0, ariaLabel: "The code" }),
    status = element("span", { role: "status" });
  const show = (language: Language): void => {
    code.textContent = codeIn((chosen = language));
    status.textContent = "";
  };
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(code.textContent);
      status.textContent = "Copied.";
    } catch {
      // A page that is served without TLS has no clipboard.
      getSelection()?.selectAllChildren(code);
      status.textContent = "This page may not copy. The code is selected, so press Ctrl-C.";
    }
  };
  const actions = [button("Copy", () => void copy()), button("Close", () => dialog.close())];
  const bar = element("div", {}, ...choiceButtons(LANGUAGES, chosen, show), status, ...actions);
  const dialog = element("dialog", { ariaLabel: "Notebook code", onclose: () => dialog.remove() }, bar, code);
  document.body.append(dialog);
  dialog.showModal();
}
