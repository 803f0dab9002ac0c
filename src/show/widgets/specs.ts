// Reads Vega-Lite specs, as far as showing and streaming them needs.

import { isMapping } from "../../base/records.js";
import type { ChartSpec } from "../charts/spec.js";

export function isChartSpec(value: unknown): value is ChartSpec {
  if (!isMapping(value)) return false;
  if (typeof value.$schema === "string") return value.$schema.includes("vega-lite");
  const parts = [value.layer, value.concat, value.hconcat, value.vconcat].find(Array.isArray) ?? [value.spec];
  return ("mark" in value && ("encoding" in value || "data" in value)) || parts.some(isChartSpec);
}

/** What stands for a chart where only text can show. */
export function chartName({ title }: ChartSpec): string {
  const text = isMapping(title) ? title.text : title;
  return text ? `Chart: ${String(text)}` : "Chart";
}

export interface SeparatedSpec {
  /** The spec, with a name in place of each list of rows. */
  frame: ChartSpec;
  inline: Record<string, object[]>;
  /** Of all the tables that the frame names. */
  names: string[];
}

/** Vega parses dates only in rows that are inside the spec, so a spec that may need that keeps them. */
export function separateData(spec: ChartSpec): SeparatedSpec {
  const separate = (takesRows: boolean): SeparatedSpec & { text: string } => {
    const inline: SeparatedSpec["inline"] = {},
      names = new Set<string>();
    const text = JSON.stringify(spec, (key, value: unknown) => {
      if (key !== "data" || !isMapping(value)) return value;
      const { values, format } = value;
      const isRows = takesRows && !format && Array.isArray(values) && values.every(isMapping);
      const name =
        (value.name as string | undefined) ?? (isRows ? `rows${Object.keys(inline).length}` : undefined);
      // Data that the spec loads or parses by itself stays as it is.
      if (name === undefined || (!isRows && (values ?? value.url) !== undefined)) return value;
      names.add(name);
      if (!isRows) return value;
      inline[name] = values;
      return { name };
    });
    return { text, frame: JSON.parse(text) as ChartSpec, inline, names: [...names] };
  };
  const separated = separate(true);
  return /"temporal"|"timeUnit"/.test(separated.text) ? separate(false) : separated;
}
