// Writes the Python module: a signature with types and a docstring for each name. Its decorators supply the bodies.

import { inPython, pythonName } from "../../dist/kernel/bridge/wording.js";

/** The parameters whose fields become keywords. */
const KEYWORDS = ["options", "declaration", "description"];
const ERRORS = { RangeError: "ValueError", TypeError: "TypeError", Error: "RuntimeError" };

const HEADER = `"""Generated from the TypeScript declarations by scripts/python/. Do not edit."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from os import PathLike
from typing import TYPE_CHECKING, Any, Literal

from ._calls import attribute, constructor, function, method, static
from ._errors import library_error
from ._objects import ChartSpec, Record, Remote

if TYPE_CHECKING:
    from astropy.table import QTable
    from astropy.units import Quantity
    from numpy.typing import ArrayLike, NDArray
`;

const indent = (text) => text.replace(/^(?=.)/gm, "    ");
const wrap = (text) => text.replace(/(?=.{97})(.{1,96}) /g, "$1\n");

export function pythonModule({ exported, classes, names }) {
  const known = new Set(Object.keys(names));
  const records = new Map();
  const prose = (text) => wrap(inPython(text ?? "", known));
  const quoted = (text) => (text ? `r"""\n${text.replaceAll('"""', "'''")}\n"""` : "");

  function annotation(shape, isGiven) {
    const { number, unit, words, item, fields, record, entry } = shape;
    if (shape.anything || shape.data || (shape.classes && fields && !isGiven))
      return shape.classes?.[0] ?? "Any";
    // Tables, points on the sky and hosts may be another library's objects.
    if (isGiven && (shape.table || fields?.ra || shape.classes?.includes("Potential"))) return "Any";
    if (!isGiven && record) records.set(record, fields);
    const spellings = words?.flatMap((word) => [...new Set([word, isGiven ? pythonName(word) : word])]);
    const list = () => {
      if (item.number) return isGiven ? "ArrayLike" : item.unit ? "Quantity" : "NDArray[Any]";
      return `${isGiven ? "Sequence" : "list"}[${annotation(item, isGiven)}]`;
    };
    const kinds = [
      number &&
        (isGiven ? (unit || shape.isLoose ? "float | Quantity" : "float") : unit ? "Quantity" : "float"),
      shape.text && (isGiven ? "str | PathLike[str]" : "str"),
      words && !shape.text && `Literal[${spellings.map((word) => JSON.stringify(word)).join(", ")}]`,
      shape.flag && "bool",
      shape.bytes && "bytes",
      shape.table && "QTable",
      shape.chart && (isGiven ? "Mapping[str, Any]" : "ChartSpec"),
      ...(shape.classes ?? []),
      item && list(),
      (fields || entry) && (isGiven ? "Mapping[str, Any]" : (record ?? "Record")),
      shape.params && "Callable[..., Any]",
      shape.nothing && "None",
    ];
    return [...new Set(kinds.filter(Boolean))].join(" | ") || "Any";
  }

  function definition(name, { params, result, doc }, decorators, first, returns = annotation(result, false)) {
    const last = params.at(-1);
    const options = last?.fields && KEYWORDS.includes(last.name) ? last : undefined;
    const positional = params.filter((param) => param !== options);
    const keywords = Object.entries(options?.fields ?? {})
      .filter(([key, { isDeprecated }]) => !isDeprecated && !positional.some((param) => param.name === key))
      .map(([key, field]) => ({ ...field, name: key, optional: field.optional || options.optional }));
    const declare = (param) => {
      if (param.rest) return `*${param.name}: ${annotation(param.item, true)}`;
      const isByKeyword = positional.includes(param) && (param.fields || param.entry) && !param.classes;
      const mayLack = param.optional || isByKeyword;
      const type = annotation({ ...param, nothing: param.nothing || mayLack }, true);
      return `${pythonName(param.name)}: ${type}${mayLack ? " = None" : ""}`;
    };
    const listed = positional.map(declare);
    const firstDefault = listed.findIndex((text) => text.endsWith(" = None"));
    const takesAny = positional.some((param) => (param.fields || param.entry) && !param.classes);
    const parameters = [
      ...first,
      ...listed.map((text, i) =>
        firstDefault >= 0 && i > firstDefault && !text.endsWith(" = None") ? `${text} = ...` : text,
      ),
      ...(keywords.length > 0 ? ["*", ...keywords.map(declare)] : []),
      ...(takesAny ? ["**keywords: Any"] : []),
    ];
    const explain = ({ name: key, doc: text, fields }) => {
      const parts = Object.entries(fields ?? {}).flatMap(([part, field]) =>
        field.doc ? `- ${pythonName(part)}: ${field.doc}` : [],
      );
      return text || parts.length > 0
        ? `${pythonName(key)}\n${indent([text, ...parts].filter(Boolean).map(prose).join("\n"))}`
        : [];
    };
    const explained = [...positional.map((param) => ({ ...param, doc: "" })), ...keywords].flatMap(explain);
    const text = [prose(doc), explained.length > 0 && `Parameters\n----------\n${explained.join("\n")}`];
    const body = quoted(text.filter(Boolean).join("\n\n")) || "...";
    return `${decorators.map((line) => `@${line}\n`).join("")}def ${name}(${parameters.join(", ")}) -> ${returns}:\n${indent(body)}\n`;
  }

  function member(owner, name, shape) {
    const [own, key] = [pythonName(name), `("${owner}", "${name}")`];
    if (shape.isMethod) return definition(own, shape, [`method${key}`], ["self"]);
    const type = shape.given ? "Any" : annotation(shape, false);
    return `${own}: ${type} = attribute(${key.slice(1, -1)}, ${JSON.stringify(prose(shape.doc))})\n`;
  }

  const written = new Map();
  function writeClass(name) {
    const { doc, base, members, statics = {}, call, new: made } = classes[name];
    if (written.has(name)) return;
    if (base in classes) writeClass(base);
    const isError = (own) => own in ERRORS || (own in classes && isError(classes[own].base));
    const figure = ([key, shape]) =>
      shape.number ? `${pythonName(key)}: float\n${quoted(prose(shape.doc))}\n` : [];
    const parts = isError(name)
      ? Object.entries(members).flatMap(figure)
      : [
          made &&
            definition(
              "__init__",
              { ...made, doc: made.doc ?? doc },
              [`constructor("${name}")`],
              ["self"],
              "None",
            ),
          call && definition("__call__", call, [`method("${name}", None)`], ["self"]),
          ...Object.entries(statics).map(([key, shape]) =>
            definition(pythonName(key), shape, ["staticmethod", `static("${name}", "${key}")`], []),
          ),
          ...Object.entries(members).map(([key, shape]) => member(name, key, shape)),
        ];
    const body = [`${quoted(prose(doc)) || "..."}\n`, ...parts.filter(Boolean)].join("\n");
    written.set(
      name,
      `${isError(name) ? "@library_error\n" : ""}class ${name}(${ERRORS[base] ?? base ?? "Remote"}):\n${indent(body)}`,
    );
  }
  Object.keys(classes).forEach(writeClass);

  const [functions, constants] = [[], []];
  for (const [name, shape] of Object.entries(exported)) {
    if (shape.params) functions.push(definition(pythonName(name), shape, [`function("${name}")`], []));
    else constants.push(`${pythonName(name)}: ${annotation(shape, false)}\n${quoted(prose(shape.doc))}\n`);
  }
  // The map grows as the fields are read.
  const results = [];
  for (const [name, fields] of records) {
    const lines = Object.entries(fields).map(
      ([key, field]) => `${pythonName(key)}: ${annotation(field, false)}\n${quoted(prose(field.doc))}`,
    );
    results.push(`class ${name}(Record):\n${indent(lines.join("\n"))}\n`);
  }
  const all = [
    ...Object.keys(exported)
      .filter((name) => exported[name].params)
      .map(pythonName),
    ...written.keys(),
    ...records.keys(),
  ];
  const declared = Object.keys(exported)
    .filter((name) => !exported[name].params)
    .map(pythonName);
  const lists = `__all__ = ${JSON.stringify(all.sort())}\nif TYPE_CHECKING:\n    __all__ += ${JSON.stringify(declared)}\n`;
  return [HEADER, lists, ...written.values(), ...results, ...functions, ...constants].join("\n\n");
}
