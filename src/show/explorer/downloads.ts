// The buttons that take a scene's results out: a picture, a movie and a table.

import { platform } from "#platform";
import type { ColumnTable } from "arquero";
import { csvPieces, datatypeOf } from "../../files/tables/encode.js";
import { markPng } from "../charts/mark.js";
import { MOVIE_WIDTH, movieOf, PICTURE_WIDTH, Pictures } from "../view/picture.js";
import { Button } from "../widgets/choices.js";
import type { Stars } from "./explored-run.js";
import type { Galaxy } from "./galaxy.js";

function csvOf(table: ColumnTable): Uint8Array {
  const columns = table.columnNames().map((name) => {
    const values = table.array(name) as unknown[];
    return { name, values, datatype: datatypeOf(values, values) };
  });
  return new TextEncoder().encode([...csvPieces(columns)].join(""));
}

/** `tell` hears why a file could not be made, and "" when the next is begun. */
export function downloadButtons<S extends Stars>(
  galaxy: Galaxy<S>,
  curves: () => ColumnTable,
  tell: (trouble: string) => void,
): Button[] {
  const { view } = galaxy;
  const button = (
    label: string,
    tooltip: string,
    name: string,
    make: (self: Button) => Promise<Uint8Array> | Uint8Array,
  ): Button => {
    const self = new Button({ label, tooltip });
    const download = async (): Promise<void> => {
      self.disabled = true;
      tell("");
      try {
        view.download(name, await make(self));
      } catch (error) {
        tell(`The ${label.toLowerCase()} could not be made. ${(error as Error).message}`);
      } finally {
        self.model.set({ description: label, disabled: false });
      }
    };
    // Not awaited, or a notebook would hold the sliders back until the movie is done.
    self.onClick(() => void download());
    return self;
  };
  return [
    button("Picture", "Save the view as a PNG file", "galaxy.png", async () =>
      markPng(await platform.svgToPng(new Pictures(PICTURE_WIDTH).svg(view.contents), 2)),
    ),
    button("Movie", "Save the whole run, seen from here, as a GIF file", "galaxy.gif", async (self) => {
      const report = (fraction: number): void =>
        self.model.set({ description: `${Math.floor(100 * fraction)}%` });
      report(0);
      return movieOf(await galaxy.film(), MOVIE_WIDTH, report);
    }),
    button("Table", "Save the curves as a CSV file", "curves.csv", () => csvOf(curves())),
  ];
}
