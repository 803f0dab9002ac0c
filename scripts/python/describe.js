// The library's declarations as plain data. Each type becomes a shape, which says what a value may be:
// `number` with its `unit`, `text`, `words`, `flag`, `table`, `classes`, a list of `item`, an object of `fields` or of
// `entry` by any key, or a function with `params` and `result`. A union has all that its alternatives have.

import ts from "typescript";
import { USUAL_UNITS } from "../../dist/base/column-units.js";
import { pythonName } from "../../dist/kernel/bridge/wording.js";
import { exportsOf, isHidden, programOf } from "../api/compare.js";
import { LEFT_OUT } from "./left-out.js";
import { unitOf, unitOfResult } from "./units.js";

const { SignatureKind, SymbolFlags, TypeFlags } = ts;
/** These have the unit of whatever holds them, as in a band or a prior. */
const PARTS = ["median", "low", "high"];

/** Text that is described in these words names something of the library's, and is spelled as Python does. */
const NAMING = /^(?!.*\b(path|file)\b).*\b(columns?|integral|kind|parameters?|property|free)\b/;

function merge(a, b) {
  if (a === undefined || b === undefined || typeof a !== "object") return a ?? b;
  if (Array.isArray(a) && typeof (a[0] ?? b[0]) === "string") return [...new Set([...a, ...b])];
  if (Array.isArray(a))
    return (a.length > b.length ? a : b).map((_, i) => ({
      ...merge(a[i], b[i]),
      ...(!(a[i] && b[i]) && { optional: true }),
    }));
  const merged = Object.fromEntries(Object.keys({ ...a, ...b }).map((key) => [key, merge(a[key], b[key])]));
  // Alternatives that are objects need only the fields that they all have.
  if (a.fields && b.fields)
    for (const [key, field] of Object.entries(merged.fields))
      if (!(a.fields[key] && b.fields[key])) merged.fields[key] = { ...field, optional: true };
  if (a.fields && b.fields && a.record !== b.record) delete merged.record;
  if (a.number && b.number && a.unit && b.unit && a.unit !== b.unit) delete merged.unit;
  return merged;
}

export function describeLibrary(file) {
  const program = programOf([file]),
    checker = program.getTypeChecker();
  const { symbols, values } = exportsOf(program, file);
  const classes = {},
    dataNames = new Set(),
    unitsByName = {};

  const flat = (parts) => ts.displayPartsToString(parts).trim();
  const docOf = (owner) => flat(owner?.getDocumentationComment(checker)).replace(/\s*\n\s*/g, " ");
  const tagOf = (owner, name) => owner.getJsDocTags(checker).find((tag) => tag.name === name);
  const isOwn = (symbol) =>
    symbol?.declarations?.[0]?.getSourceFile().fileName === file.replaceAll("\\", "/");
  const isOffered = (symbol) =>
    isOwn(symbol) === Boolean(symbol.declarations?.length) &&
    !isHidden(symbol.valueDeclaration) &&
    !(symbol.name in LEFT_OUT);
  /** Its instances stay in Node. A portion is a function with members. */
  const isClass = (type) =>
    isOwn(type.symbol) &&
    (type.symbol.flags & SymbolFlags.Class ||
      (type.getCallSignatures().length > 0 && type.getProperties().length > 0));

  function functionShape(signatures, about) {
    const current = signatures.filter((signature) => !tagOf(signature, "deprecated"));
    // The fullest form names the parameters and gives the docstring.
    const forms = current
      .sort((a, b) => b.parameters.length - a.parameters.length)
      .map((signature) => {
        const doc = docOf(signature) || about.doc;
        const params = signature.parameters.map((symbol) => {
          const { name: written, questionToken, dotDotDotToken } = symbol.valueDeclaration;
          const name = ts.isIdentifier(written) ? symbol.name : "options";
          const shape = shapeOf(checker.getTypeOfSymbol(symbol), { name, doc: "", around: doc });
          return { ...shape, name, optional: questionToken && true, rest: dotDotDotToken && true };
        });
        const returned = signature.getReturnType(),
          settled = checker.getAwaitedType(returned) ?? returned;
        const unit = about.isMember ? unitOfResult(doc) : about.unit;
        const result = shapeOf(settled, { name: "", doc: "", around: doc, unit });
        const remarks = flat(tagOf(signature, "remarks")?.text).replace(/(?<!\n)\n(?![\n-]) */g, " ");
        const isAsync = returned.symbol?.name === "Promise" || undefined;
        return { params, result, isAsync, doc: [doc, remarks].filter(Boolean).join("\n\n") || undefined };
      });
    return forms.reduce(merge, {});
  }

  function fieldsOf(type, { around, unit: inherited }) {
    const fields = {};
    for (const symbol of type.getProperties().filter(isOffered)) {
      const { name, flags } = symbol,
        doc = docOf(symbol);
      const isMember = Boolean(flags & SymbolFlags.Method);
      const unit = PARTS.includes(name) && !doc ? inherited : unitOf(name, doc, around);
      const about = { name, doc, around, unit, isMember };
      const shape = shapeOf(checker.getTypeOfSymbol(symbol), about);
      const isFixed =
        isMember ||
        (flags & SymbolFlags.GetAccessor && !(flags & SymbolFlags.SetAccessor)) ||
        symbol.declarations?.some((node) => ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Readonly);
      const written = symbol.declarations?.find(ts.isSetAccessor)?.parameters[0].symbol ?? symbol;
      fields[name] = {
        ...shape,
        doc: shape.params && isMember ? shape.doc : doc,
        optional: flags & SymbolFlags.Optional ? true : undefined,
        isMethod: isMember || undefined,
        // What it may be set to.
        given: isClass(type) && !isFixed ? shapeOf(checker.getTypeOfSymbol(written), about) : undefined,
        isDeprecated: (!isMember && tagOf(symbol, "deprecated") && true) || undefined,
      };
      if (!isMember) dataNames.add(name);
    }
    for (const [name, field] of Object.entries(fields)) {
      const [own, value] = [field, fields[name.replace(/Error(Low|High)?$/, "")]].map(
        (one) => one?.item ?? one,
      );
      if (own.number) own.unit ??= value?.unit;
      if (own.unit) (unitsByName[name] ??= new Set()).add(own.unit);
    }
    return fields;
  }

  function describeClass(symbol) {
    if (symbol.name in classes) return;
    const type = checker.getDeclaredTypeOfSymbol(symbol),
      statics = checker.getTypeOfSymbol(symbol);
    const entry = (classes[symbol.name] = { doc: docOf(symbol) });
    const [base] = type.getBaseTypes() ?? [];
    if (base && isClass(base)) describeClass(base.symbol);
    entry.base = base && (isClass(base) || !isOwn(base.symbol)) ? base.symbol.name : undefined;
    entry.members = fieldsOf(type, { around: "" });
    entry.call =
      type.getCallSignatures().length > 0 ? functionShape(type.getCallSignatures(), { doc: "" }) : undefined;
    if (!values.has(symbol.name)) return;
    const made = checker.getSignaturesOfType(statics, SignatureKind.Construct);
    if (
      made.every(({ declaration }) => declaration?.getSourceFile() === symbol.declarations[0].getSourceFile())
    )
      entry.new = functionShape(made, { doc: "" });
    entry.statics = Object.fromEntries(
      Object.entries(fieldsOf(statics, { around: "" })).filter(([, { isMethod }]) => isMethod),
    );
  }

  const open = [];
  function shapeOf(type, about) {
    const { name, doc, unit = unitOf(name, doc, about.around) } = about;
    const alias = type.aliasSymbol;
    const around = [
      doc,
      isOwn(alias) && docOf(alias),
      isOwn(type.symbol) && docOf(type.symbol),
      doc ? "" : about.around,
    ];
    const inner = { ...about, unit, around: around.filter(Boolean).join(" ") };
    const { flags, symbol } = type;
    if (alias?.name === "ChartSpec") return { chart: true };
    if (flags & (TypeFlags.Undefined | TypeFlags.Null | TypeFlags.Void)) return { nothing: true };
    if (flags & TypeFlags.BooleanLike) return { flag: true };
    if (type.isUnionOrIntersection()) {
      const merged = type.types.map((part) => shapeOf(part, inner)).reduce(merge);
      const isRecord = type.isIntersection() && merged.fields && !merged.classes;
      return isRecord ? { ...merged, fields: fieldsOf(type, inner) } : merged;
    }
    // A number that has no comment may still be given in the unit that its name has everywhere else.
    if (flags & TypeFlags.NumberLike) return { number: true, unit, isLoose: !(doc || unit) || undefined };
    if (type.isStringLiteral()) return (dataNames.add(type.value), { words: [type.value] });
    if (flags & TypeFlags.StringLike)
      return { text: true, isName: NAMING.test(`${name} ${doc.split("Default")[0]}`) || undefined };
    if (flags & TypeFlags.NonPrimitive) return { entry: { data: true } };
    if (flags & TypeFlags.TypeParameter) {
      const bound = type.getConstraint();
      return bound ? shapeOf(bound, inner) : { anything: true };
    }
    if (!(flags & TypeFlags.Object) || open.includes(type)) return { anything: true };
    if (symbol?.name === "ColumnTable") return { table: true };
    if (symbol?.name === "Uint8Array") return { bytes: true };
    if (isClass(type)) return (describeClass(symbol), { classes: [symbol.name] });
    if (type.getCallSignatures().length > 0) return functionShape(type.getCallSignatures(), inner);
    open.push(type);
    const shape = objectShape(type, inner);
    open.pop();
    return shape;
  }

  /** The checker gives no index type for a `Record` whose keys are generic, so its arguments are read. */
  function genericEntry({ aliasSymbol: alias, aliasTypeArguments }) {
    const node = isOwn(alias) ? alias.declarations[0].type : undefined;
    const [first, second] =
      (node ? node.typeArguments?.map(checker.getTypeFromTypeNode) : aliasTypeArguments) ?? [];
    if ((node ? node.typeName?.text : alias?.name) !== "Record") return first && genericEntry(first);
    const keys = first.isUnion() ? first.types : [first];
    return keys.some(({ flags }) => flags & TypeFlags.Instantiable) ? second : undefined;
  }

  function objectShape(type, about) {
    const item = type.getNumberIndexType(),
      generic = genericEntry(type),
      indexed = generic ?? type.getStringIndexType();
    if (item && !indexed)
      return { item: shapeOf(item, about), isTyped: /^\w+\d+Array$/.test(type.symbol?.name) || undefined };
    const entry = indexed && shapeOf(indexed, { name: "", doc: "", around: "" });
    const fields = generic ? {} : fieldsOf(type, about);
    const isNamed = isOwn(type.symbol) && type.symbol.flags & SymbolFlags.Interface;
    if (Object.keys(fields).length > 0)
      return { fields, record: isNamed ? type.symbol.name : undefined, entry };
    // A Blob or a URL has no form in Python, where a path or an address is text.
    return entry || type.getProperties().length === 0 ? { entry: entry ?? { data: true } } : {};
  }

  const exported = {};
  for (const name of [...values].filter((name) => !(name in LEFT_OUT))) {
    const symbol = symbols.get(name);
    if (symbol.flags & SymbolFlags.Class) describeClass(symbol);
    else {
      const isMember = Boolean(symbol.flags & SymbolFlags.Function);
      const shape = shapeOf(checker.getTypeOfSymbol(symbol), { name, doc: "", around: "", isMember });
      exported[name] = { doc: docOf(symbol), ...shape };
    }
  }

  // The comments name the columns of tables, and the keys of run files.
  const callables = [...values, ...Object.values(classes).flatMap(({ members }) => Object.keys(members))];
  const quoted = program
    .getSourceFile(file)
    .text.match(/`[^`\n]+`|"\w+"/g)
    .join(" ")
    .match(/\b[a-z]+[A-Z]\w*/g);
  for (const name of quoted) if (!callables.includes(name)) dataNames.add(name);
  const spelled = (names) => Object.fromEntries([...names].sort().map((name) => [name, pythonName(name)]));
  return {
    exported,
    classes,
    names: spelled([...dataNames, ...callables]),
    dataNames: [...dataNames].filter((name) => /^[a-z]\w*$/.test(name) && pythonName(name) !== name),
    units: Object.fromEntries(
      Object.entries(unitsByName).flatMap(([name, [unit, other]]) => (other ? [] : [[name, unit]])),
    ),
    columnUnits: Object.fromEntries(USUAL_UNITS),
  };
}
