// A stand-alone page: shows the scene of a stored run or of the laboratory, and keeps the address up to date.

import type { View } from "vega";
import type { Scene } from "../../src/show/explorer/scene.js";
import { VBox } from "../../src/show/widgets/boxes.js";
import { anyChange } from "../../src/show/widgets/model.js";
import { Address } from "../../src/show/page/address.js";
import type { PageContents } from "../../src/show/page/contents.js";
import { Laboratory } from "../../src/show/page/laboratory/laboratory.js";
import { sceneOf } from "../../src/show/page/stored-run.js";
import { codeDialog } from "./code-dialog.js";
import { viewOf } from "./controls.js";
import { shareStageOnPhones } from "./phone.js";

/** Browsers refuse a page that rewrites its address much more often. */
const ADDRESS_DELAY_MS = 350;
const DAMAGED = "The values in this address are damaged, so the page shows its defaults.";

const part = (selector: string): HTMLElement => document.querySelector(selector) as HTMLElement;
const trouble = part("#trouble");
addEventListener("error", ({ message }) => (trouble.textContent = `The page has failed: ${message}`));

const contents = JSON.parse(part("#contents").textContent) as PageContents | "laboratory";
const laboratory = contents === "laboratory" ? new Laboratory() : undefined;
const scene = (laboratory?.scene ?? sceneOf(contents as PageContents)) as Scene;
const address = new Address(scene, laboratory);
let written = "";

function followAddress(): void {
  trouble.textContent = address.follow(location.hash) ? "" : DAMAGED;
  written = address.fragment;
}

function writeAddress(): void {
  if (address.fragment === written) return;
  history.replaceState(null, "", (written = address.fragment));
  trouble.textContent = "";
}

followAddress();
const [top, ...below] = scene.widgets as [VBox, ...VBox[]];
if (laboratory) top.children = [laboratory, ...top.children];
part("main").append(viewOf(new VBox([top, ...below]).styled("explorer").model));
shareStageOnPhones(part("main"), scene.main);
laboratory?.codeButton.onClick(() => codeDialog((language) => laboratory.code(language)));

let timer: number | undefined;
anyChange.add(
  () => (timer ??= window.setTimeout(() => ((timer = undefined), writeAddress()), ADDRESS_DELAY_MS)),
);
addEventListener("hashchange", followAddress);

/** For scripts and the browser's console: the sliders' values and each chart's rows, once they are computed and drawn. */
async function plotted(table: string = "curves"): Promise<object> {
  await laboratory?.running;
  await Promise.all(scene.plots.pins.map(({ run }) => run.finish?.() ?? Promise.resolve()));
  await new Promise((resolve) => setTimeout(resolve));
  while (document.querySelector("[aria-busy]")) await new Promise((resolve) => setTimeout(resolve));
  const charts = [...document.querySelectorAll<HTMLElement & { vegaView: View }>(".tidelab-chart")];
  return {
    state: address.state,
    ...Object.fromEntries(scene.main.map((name, k) => [name, charts[k].vegaView.data(table)])),
  };
}
Object.assign(window, { plotted });
