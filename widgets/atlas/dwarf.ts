// One dwarf's page in the atlas.

import type { Band } from "../../src/base/numerics/quantiles.js";
import { type AtlasEntry, type Findings, type Heading, pastIn } from "../../src/infer/atlas/entry.js";
import { NO_TAILS } from "../../src/infer/atlas/tails.js";
import { percent, percentRange } from "../../src/infer/reconstruct/percent.js";
import { STAR_COUNT_LIMIT } from "../../src/infer/streams/brightness.js";
import { orbitChart } from "../../src/show/charts/inference/reconstruction.js";
import { ReconstructionExplorer } from "../../src/show/explorer/reconstruction.js";
import { Chart } from "../../src/show/widgets/chart.js";
import { element } from "../front-end/dom.js";
import { choiceButtons } from "../page/buttons.js";
import { viewOf } from "../page/controls.js";
import {
  brightnessTexts,
  contents,
  degreesText,
  DEPTHS,
  drawsBeside,
  drawsWithin,
  facts,
  magnitudeText,
  part,
  placeText,
  section,
} from "./parts.js";
import { FLAG_NAMES } from "./row.js";
import { tailsPicture } from "./tails-picture.js";

type Entry = Heading & Findings;

const whole = ({ low, high }: Band, unit: string): string =>
  `${low.toFixed(0)}${unit} to ${high.toFixed(0)}${unit}`;

function headlines({
  pericentre,
  isClosestToday,
  totalLoss,
  stellarLoss,
  initial,
  tails,
}: Entry): HTMLElement {
  const loss = (band: Band): string[] => [percent(band.median), percentRange(band)];
  const tiles = [
    [
      isClosestToday ? "Closest, today (kpc)" : "Pericentre (kpc)",
      pericentre.median.toFixed(0),
      whole(pericentre, ""),
    ],
    [
      "Initial peak speed (km/s)",
      initial.maxCircularSpeed.median.toFixed(0),
      whole(initial.maxCircularSpeed, ""),
    ],
    ["Mass lost", ...loss(totalLoss)],
    ["Stars lost", ...loss(stellarLoss)],
    ["Tails (mag/arcsec²)", ...brightnessTexts(tails)],
  ];
  return part(
    "div",
    "tiles",
    ...tiles.map(([name, value, range]) =>
      part("div", "", part("small", "", name), part("b", "", value), part("small", "", range)),
    ),
  );
}

function tailsSection({ tails }: Entry): HTMLElement {
  const { maps, pointings, positionAngle, stretch, brightness } = tails,
    picture = part("div", ""),
    names = ["A typical draw", "A bright draw"].map(
      (name, k) => `${name}: ${magnitudeText(maps[k].brightness)}`,
    );
  const buttons = choiceButtons(names, names[0], (name) =>
    picture.replaceChildren(tailsPicture(maps[names.indexOf(name)], pointings, STAR_COUNT_LIMIT)),
  );
  for (const button of buttons) button.className = "button";
  const places =
    pointings && positionAngle
      ? facts([
          ["Leading tail (α, δ)", placeText(pointings.leading)],
          ["Trailing tail (α, δ)", placeText(pointings.trailing)],
          [
            "Position angle",
            `${positionAngle.median.toFixed(0)}° east of north (${whole(positionAngle, "°")})`,
          ],
        ])
      : part(
          "p",
          "",
          `Too few draws have tails brighter than ${NO_TAILS} mag/arcsec² to say where to point.`,
        );
  const chances = DEPTHS.map(([depth, name]) => [
    `${name}, to ${depth}`,
    part("span", "chance", drawsBeside(tails, depth), drawsWithin(tails, depth)),
  ]);
  return section(
    "Its predicted tails",
    `${brightness.length} draws from the posterior give the brightness of the lost stars, ${degreesText(stretch)} from the centre. The picture shows all the stars of one draw, lost or not.`,
    ...(maps[1].brightness < NO_TAILS ? [part("div", "tools", ...buttons)] : []),
    picture,
    part(
      "div",
      "columns",
      part("div", "", part("h3", "", "Where to point"), places),
      part("div", "", part("h3", "", "The draws that a survey would reach"), facts(chances)),
    ),
  );
}

function codeSection({ name, options: { runs, effectiveRuns, trials }, summary }: Entry): HTMLElement {
  const dwarf = JSON.stringify(name);
  const forms = {
    Python: `import tidelab as tl\n\npast = tl.reconstruct(dwarf=${dwarf}, runs=${runs}, effective_runs=${effectiveRuns}, trials=${trials})\nprint(past.summary)`,
    TypeScript: `import { reconstruct } from "tidelab";\n\nconst past = await reconstruct({ dwarf: ${dwarf}, runs: ${runs}, effectiveRuns: ${effectiveRuns}, trials: ${trials} });\nconsole.log(past.summary);`,
    Shell: `npx tidelab reconstruct ${dwarf} --runs ${runs} --effective-runs ${effectiveRuns} --trials ${trials}`,
    "What it prints": summary,
  };
  return section(
    "Repeat it",
    "This takes a minute or two. To check the result with full N-body runs, raise runs to 3; for an ultra-faint dwarf they take far longer.",
    ...Object.entries(forms).map(([form, text], k) =>
      element("details", { open: k === 0 }, part("summary", "", form), element("pre", { tabIndex: 0 }, text)),
    ),
  );
}

function findings(entry: Entry): HTMLElement[] {
  const past = pastIn(entry),
    look = {
      mark: { type: "line", strokeWidth: 1, color: "#9dbcff", clip: true },
      config: { view: { stroke: null } },
    },
    orbits = new Chart({ ...orbitChart(past), ...look, title: undefined, width: "container", height: 220 });
  return [
    headlines(entry),
    ...entry.flags.map(({ code, message }) =>
      part("p", "notice", part("span", "flag", FLAG_NAMES[code] ?? code), message),
    ),
    tailsSection(entry),
    section(
      "Its orbit",
      "Each line is a draw from the posterior, from its infall until today.",
      viewOf(orbits.model),
    ),
    section(
      "What it has lost, and what that rests on",
      "The sliders reweight a stored sample of the trials. They do not change the tails above. The total loss is mostly that of an outer halo which is assumed. Lost stars are those that are unbound, though some still lie within the dwarf.",
      viewOf(new ReconstructionExplorer(past).model),
    ),
    codeSection(entry),
  ];
}

const entry = contents<AtlasEntry>();
document
  .querySelector("main")
  ?.append(
    ...("refusal" in entry
      ? [part("p", "notice", part("span", "flag", "no result"), entry.refusal)]
      : findings(entry)),
  );
