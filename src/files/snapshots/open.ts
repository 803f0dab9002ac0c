// Tells a file's format from its content, and joins the parts of a split snapshot.

import { exists, paths } from "../../base/files.js";
import type { Files } from "../../base/platform/contract.js";
import { isFits } from "../tables/declared/fits-header.js";
import { isParquet } from "../tables/declared/parquet.js";
import { isArrow, openArrow } from "./arrow.js";
import { BinaryFile } from "./binary.js";
import { counted, damaged } from "./faults.js";
import { openGadget } from "./gadget.js";
import { isHdf5, openHdf5 } from "./hdf5.js";
import { countOf, type Layout, type OpenOptions } from "./layout.js";
import { openNemo } from "./nemo.js";
import { isText, openTable, openText } from "./text.js";
import { openTipsy } from "./tipsy.js";

/** The number in snapshot_007.3 or snapshot_007.3.hdf5. */
export const PART_NUMBER: RegExp = /\.\d+(?=(\.hdf5|\.h5)?$)/;

async function openFile(path: string, options: OpenOptions): Promise<Layout[]> {
  const stats = options.files.status(path);
  if (stats?.kind !== "file") throw new Error(`${path} is not a file. Give the path of a snapshot.`);
  if (stats.size === 0) throw new Error(`${path} is empty. Copy it again, or wait until it is written.`);
  const start = new BinaryFile(options.files, path).peek(0, 4096);
  if (isHdf5(start)) return [await openHdf5(path, options)];
  if (isArrow(start)) return [await openArrow(path, options)];
  if (isFits(start) || isParquet(start)) return [await openTable(path, [], options)];
  const binary =
    openTipsy(path, start, options) ?? openGadget(path, start, options) ?? openNemo(path, start, options);
  if (binary) return [binary].flat();
  if (isText(start)) return [await openText(path, options)];
  throw new Error(
    `${path} is not a snapshot in a format that tidelab reads (Gadget, HDF5, Tipsy, NEMO, Arrow or text). It may be truncated, or of another kind.`,
  );
}

/** A split snapshot may be named by any part, by the name that its parts share, or by its own folder. */
function firstFile(files: Files, path: string): string {
  if (files.status(path)?.kind === "folder") {
    const firsts = files.list(path).filter((name) => PART_NUMBER.exec(name)?.[0] === ".0");
    if (firsts.length === 1) return paths.join(path, firsts[0]);
    throw new Error(
      `${path} is a folder, and not that of one split snapshot. Give the path of a snapshot in it.`,
    );
  }
  const candidates = [path, ...[".0", ".0.hdf5", ".hdf5", ".1", ".1.hdf5"].map((ending) => path + ending)];
  const found = candidates.find((candidate) => exists(candidate, files));
  if (!found) throw new Error(`There is no snapshot at ${path}. Check the path.`);
  return found;
}

async function joinParts(layout: Layout, options: OpenOptions): Promise<Layout> {
  const { files, totals } = layout.split as NonNullable<Layout["split"]>;
  const holdsAll = countOf(layout.sections) === totals.reduce((all, total) => all + total, 0);
  const isVirtual = Number.isNaN(files);
  if (!isVirtual && !PART_NUMBER.test(layout.path)) {
    if (holdsAll) return layout;
    throw new Error(
      `${layout.path} is one of ${files} parts of a snapshot, and the others are missing: its name does not end in a part's number, such as .0. Give the parts their names back.`,
    );
  }
  const nameOf = (part: number): string =>
    layout.path.replace(isVirtual ? /(?=(\.hdf5|\.h5)?$)/ : PART_NUMBER, `.${part}`);
  const parts: Layout[] = [];
  for (let part = 0, count = isVirtual ? 1 : files; part < count; part++) {
    if (!exists(nameOf(part), options.files)) {
      throw new Error(
        `${nameOf(part)} is missing: ${layout.path} belongs to a snapshot that is split over ${isVirtual ? "several" : count} files. Put all the parts in one folder, or in one list of Files or URLs.`,
      );
    }
    const [next] = await openFile(nameOf(part), options);
    if (isVirtual) count = next.split?.files ?? 1;
    if (next.time !== layout.time || (next.split?.files ?? 1) !== count) {
      throw new Error(
        `${next.path} and ${layout.path} are not parts of one snapshot: their headers differ. Check the files' names.`,
      );
    }
    parts.push(next);
  }
  const sections = parts.flatMap((part) => part.sections);
  for (const [type, total] of totals.entries()) {
    const found = countOf(sections.filter((section) => section.type === type));
    if (total > 0 && found !== total) {
      throw damaged(
        layout.path,
        `its header counts ${counted(total)} particles of type ${type}, but its parts hold ${counted(found)}`,
      );
    }
  }
  // Units may be stated on the datasets, which an empty part lacks.
  const described = parts.find((part) => part.sections.length > 0) ?? parts[0];
  return { ...described, path: parts[0].path, sections: sections.sort((a, b) => a.type - b.type) };
}

/** The snapshots at `path`; only a NEMO file has several. */
export async function openSnapshots(path: string, options: OpenOptions): Promise<Layout[]> {
  const layouts = await openFile(firstFile(options.files, path), options);
  return layouts[0].split ? [await joinParts(layouts[0], options)] : layouts;
}
