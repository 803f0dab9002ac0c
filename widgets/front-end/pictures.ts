// Vega draws an image mark blank until its address has loaded, which flickers. So pictures that come inside
// the rows, as a `url` that starts with data:image/, are decoded before Vega sees them.

import type { Mark, Spec } from "vega";
import type { Row } from "../../src/show/widgets/columns.js";

const FIELD = "decodedPicture";

export function decodePictures(rows: readonly Row[]): Promise<void>[] {
  return rows
    .filter(({ url }) => typeof url === "string" && url.startsWith("data:image/"))
    .map(async (row) => {
      const picture = Object.assign(new Image(), { src: row.url, url: row.url });
      row[FIELD] = await picture.decode().then(
        () => picture,
        () => undefined,
      );
    });
}

export function drawDecodedPictures(spec: Spec): Spec {
  const patch = (mark: Mark): void => {
    if (mark.type === "group") mark.marks?.forEach(patch);
    if (mark.type === "image") Object.assign(mark.encode?.update ?? {}, { image: { field: FIELD } });
  };
  spec.marks?.forEach(patch);
  return spec;
}
