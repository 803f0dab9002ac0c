// The changes of assumption that move a reconstruction's answers most, beside the answers' own bands.

import { extent } from "../../../base/numerics/grids.js";
import { LEAST_SHARE } from "../../../infer/reconstruct/percent.js";
import { FEWEST_RUNS } from "../../../infer/reconstruct/posterior.js";
import type { PriorName } from "../../../infer/reconstruct/priors.js";
import type { Reconstruction } from "../../../infer/reconstruct/result.js";
import { type Answer, ANSWERS } from "../../../infer/reconstruct/sensitivity.js";
import { layer } from "../layers.js";
import { type ChartSpec, COLOURS } from "../spec.js";
import { PRIOR_LABELS } from "./history.js";

const MOST_CHANGES = 6;
const ROW_HEIGHT = 18;
const AXES: Record<Answer, [title: string, factor: number, most: number]> = {
  stellarLoss: ["Stars lost (%)", 100, 100],
  totalLoss: ["Total mass lost (%)", 100, 100],
  maxCircularSpeed: ["Initial V_max (km/s)", 1, Infinity],
};

type Row = Record<Answer | "effectiveRuns", number> & Record<"assumption" | "change", string>;

function labelFor({ assumption, change }: Row): string {
  const prior = PRIOR_LABELS[assumption.replace("priors.", "") as PriorName];
  return prior ? `${prior}: ${change.replace("its centre ", "")}` : change[0].toUpperCase() + change.slice(1);
}

/** A chart for each answer, or none if no assumption can change. Only the last names the changes. */
export function sensitivityCharts(result: Reconstruction, width: number): ChartSpec[] {
  const changes = result.sensitivity.objects({ limit: MOST_CHANGES }) as Row[];
  if (changes.length === 0) return [];
  const isThin = ({ effectiveRuns }: Row): boolean => effectiveRuns < FEWEST_RUNS;
  const headings = [
    "With other assumptions",
    "Grey: the result and its band",
    changes.some(isThin) ? "Hollow: from too few trials" : "",
  ];
  return (Object.keys(AXES) as Answer[]).map((answer, k) => {
    const [title, factor, most] = AXES[answer],
      band = ANSWERS[answer](result);
    const [median, low, high] = [band.median, band.low, band.high].map((value) => factor * value);
    const rows = changes.map((row) => ({
      label: labelFor(row),
      x: factor * row[answer],
      x2: median,
      fill: isThin(row) ? "white" : COLOURS[0],
    }));
    const [left, right] = extent([median, low, high, ...rows.map(({ x }) => x)].filter(Number.isFinite)),
      margin = Math.max(0.12 * (right - left), factor * LEAST_SHARE);
    const domain = [Math.max(0, left - margin), Math.min(most, right + margin)];
    const x = {
        field: "x",
        type: "quantitative",
        title,
        scale: { domain },
        axis: { tickCount: 4 },
      },
      names = {
        orient: "right",
        title: null,
        grid: true,
        gridColor: "#8882",
        ticks: false,
        labelPadding: 6,
        labelLimit: 240,
      },
      y = {
        field: "label",
        type: "nominal",
        sort: null,
        axis: { ...names, labels: k === headings.length - 1 },
      },
      x2 = { field: "x2" };
    const fill = { field: "fill", type: "nominal", scale: null };
    return {
      title: { text: headings[k], anchor: "start", frame: "group", ...(k > 0 && { fontSize: 11 }) },
      width,
      height: ROW_HEIGHT * rows.length,
      layer: [
        layer([{ x: low, x2: high }], { type: "rect", color: "#888", opacity: 0.18 }, { x, x2 }),
        layer([{ x: median }], { type: "rule", color: "#888" }, { x }),
        layer(rows, { type: "rule", color: COLOURS[0], strokeWidth: 1.5 }, { x, x2, y }),
        layer(rows, { type: "point", stroke: COLOURS[0], size: 45, opacity: 1 }, { x, y, fill }),
      ],
    };
  });
}
