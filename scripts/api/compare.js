// Finds what today's declarations break of a release's. Types are compared by their structure, and never by name or file.
// Assignability alone would not do: it lets an option vanish, and takes methods' parameters loosely.

import ts from "typescript";

const { ObjectFlags, SignatureKind, SymbolFlags, TypeFlags } = ts;

export const programOf = (files) =>
  ts.createProgram(files, {
    strict: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
    lib: ["lib.es2023.d.ts", "lib.dom.d.ts"],
    types: [],
  });

export const isHidden = (node) =>
  node !== undefined &&
  Boolean(
    ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier ||
    (node.name && ts.isPrivateIdentifier(node.name)),
  );

/** A file's exports by name, and the names of those that are values. */
export function exportsOf(program, file) {
  const checker = program.getTypeChecker(),
    module = checker.getSymbolAtLocation(program.getSourceFile(file));
  const resolved = (symbol) => (symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  return {
    symbols: new Map(checker.getExportsOfModule(module).map((symbol) => [symbol.name, resolved(symbol)])),
    values: new Set(
      checker
        .getTypeOfSymbol(module)
        .getProperties()
        .map(({ name }) => name),
    ),
  };
}

const isOptional = (symbol) => Boolean(symbol.flags & SymbolFlags.Optional);
const isClass = (type) => Boolean(type.symbol?.flags & SymbolFlags.Class);
const isForeign = (type) =>
  type.symbol?.declarations?.[0]?.getSourceFile().fileName.includes("/node_modules/");
const targetOf = (type) => (type.objectFlags & ObjectFlags.Reference ? type.target : undefined);
const alternativesOf = (type) => (type.isUnion() ? type.types : [type]);
const isGenericMap = (type) => type.objectFlags & ObjectFlags.Mapped && type.getProperties().length === 0;

/**
 * Each method gives a list of problems, as text that goes on from the type's own path. `isGiven` is true of what a
 * program gives to the library, which may come to accept more, and false of what it gets, which may come to hold more.
 */
class Comparison {
  /** For each released type: its results so far, by today's type and by `isGiven`. */
  known = new Map();

  constructor(checker) {
    this.checker = checker;
  }

  types(was, now, isGiven) {
    if (was === now) return [];
    // Only the library makes a class's objects, so a new member asks nothing of a program that passes one on.
    if (isClass(was) && !isForeign(was) && !now.isUnion()) isGiven = false;
    if (!this.known.has(was)) this.known.set(was, [new Map(), new Map()]);
    const results = this.known.get(was)[Number(isGiven)];
    if (!results.has(now)) {
      // A type that holds itself is taken to be unbroken while it is being compared.
      results.set(now, []);
      results.set(now, this.#afresh(was, now, isGiven).slice(0, 5));
    }
    return results.get(now);
  }

  #afresh(was, now, isGiven) {
    const { checker } = this;
    const changed = () => [`: ${checker.typeToString(was)} became ${checker.typeToString(now)}`];
    const both = (flags) => was.flags & flags && now.flags & flags;
    const each = (partsOf) => {
      const [old, today] = [was, now].map(partsOf);
      if (old.length !== today.length) return changed();
      return old.flatMap((part, k) => this.types(part, today[k], isGiven));
    };
    if (isGiven && now.flags & (TypeFlags.Any | TypeFlags.Unknown)) return [];
    if (was.isUnion() || now.isUnion()) return this.#unions(was, now, isGiven, changed);
    if (both(TypeFlags.TypeParameter))
      return was.isThisType && now.isThisType
        ? []
        : each((type) => [type.getConstraint() ?? checker.getUnknownType()]);
    if (both(TypeFlags.Index)) return each(({ type }) => [type]);
    if (both(TypeFlags.IndexedAccess)) return each(({ objectType, indexType }) => [objectType, indexType]);
    if (both(TypeFlags.Substitution)) return each(({ baseType }) => [baseType]);
    if (both(TypeFlags.Conditional))
      return each(({ root: { node } }) =>
        [node.checkType, node.extendsType, node.trueType, node.falseType].map(checker.getTypeFromTypeNode),
      );
    const accepts = (from, to) =>
      isGiven ? checker.isTypeAssignableTo(from, to) : checker.isTypeAssignableTo(to, from);
    if (!both(TypeFlags.Object | TypeFlags.Intersection))
      return !((was.flags | now.flags) & TypeFlags.Any) && accepts(was, now) ? [] : changed();

    const isList = (type) => checker.isArrayType(type) || checker.isTupleType(type);
    if (isList(was) || (targetOf(was) && isForeign(was))) {
      // Array and ReadonlyArray, say, are compared empty, and then by what they hold.
      const [from, to] = isGiven ? [was, now] : [now, was];
      const isLoosened =
        checker.isArrayType(from) && /^(ReadonlyArray|ArrayLike|Iterable)$/.test(to.symbol?.name);
      const areTuples = checker.isTupleType(from) && checker.isTupleType(to);
      const isAlike = areTuples
        ? from.target.minLength === to.target.minLength && (to.target.readonly || !from.target.readonly)
        : targetOf(was) === targetOf(now) || isLoosened;
      if (!isAlike) return accepts(was, now) ? [] : changed();
      return each((type) =>
        checker.getTypeArguments(type).slice(0, isLoosened ? 1 : (type.target.typeParameters?.length ?? 0)),
      );
    }
    if (isForeign(was) && was.objectFlags & ObjectFlags.ClassOrInterface)
      return accepts(was, now) ? [] : changed();
    const templateOf = (type) => [checker.getTypeFromTypeNode(type.declaration.type)];
    return [
      ...(isGenericMap(was) && isGenericMap(now) ? each(templateOf) : []),
      ...this.#members(was, now, isGiven),
      ...this.#calls(was, now, isGiven, SignatureKind.Call),
      ...this.#calls(was, now, isGiven, SignatureKind.Construct),
    ];
  }

  #unions(was, now, isGiven, changed) {
    const [old, today] = [was, now].map(alternativesOf);
    const fits = (from, to) => this.types(from, to, isGiven).length === 0;
    // A result may stop being undefined, and may have a new word, such as another kind of flag.
    const lost = old.filter(
      (from) =>
        !today.includes(from) &&
        !today.some((to) => fits(from, to)) &&
        (isGiven || !(from.flags & TypeFlags.Undefined)),
    );
    const isNewWord = (type) => type.isStringLiteral() && old.some((other) => other.isStringLiteral());
    const added = today.filter(
      (to) => !old.includes(to) && !old.some((from) => fits(from, to)) && !isNewWord(to),
    );
    if (lost.length === 1 && added.length === 1) return this.types(lost[0], added[0], isGiven);
    return lost.length > 0 || (!isGiven && added.length > 0) ? changed() : [];
  }

  #members(was, now, isGiven) {
    const { checker } = this;
    const membersOf = (type) =>
      new Map(
        type
          .getProperties()
          .filter((member) => !isHidden(member.valueDeclaration) && member.name !== "prototype")
          .map((member) => [checker.symbolToString(member), member]),
      );
    const isFixed = ({ flags, valueDeclaration: node }) =>
      flags & SymbolFlags.Accessor
        ? !(flags & SymbolFlags.SetAccessor)
        : node && ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Readonly;
    const [old, today] = [was, now].map(membersOf),
      problems = [];
    for (const [name, member] of old) {
      const kept = today.get(name);
      if (!kept) problems.push(`.${name} is gone`);
      else if (isOptional(member) === isGiven && isOptional(kept) !== isGiven)
        problems.push(`.${name} is now ${isGiven ? "required" : "optional"}`);
      else if (!isGiven && !isFixed(member) && isFixed(kept)) problems.push(`.${name} is now read-only`);
      else {
        const found = this.types(checker.getTypeOfSymbol(member), checker.getTypeOfSymbol(kept), isGiven);
        problems.push(...found.map((text) => `.${name}${text}`));
      }
    }
    for (const [name, member] of isGiven ? today : [])
      if (!old.has(name) && !isOptional(member)) problems.push(`.${name} is new and required`);
    for (const { keyType, type } of checker.getIndexInfosOfType(was)) {
      const kept = checker.getIndexInfosOfType(now).find((info) => info.keyType === keyType);
      problems.push(
        ...(kept ? this.types(type, kept.type, isGiven) : [" is gone"]).map((text) => `[key]${text}`),
      );
    }
    return problems;
  }

  /** Each released overload must have one of today's that stands for it. */
  #calls(was, now, isGiven, kind) {
    const [old, today] = [was, now].map((type) =>
      this.checker.getSignaturesOfType(type, kind).filter(({ declaration }) => !isHidden(declaration)),
    );
    return old.flatMap((signature) => {
      const tried = today.map((other) => this.#signatures(signature, other, isGiven));
      return tried.sort((a, b) => a.length - b.length)[0] ?? [" can no longer be called"];
    });
  }

  #signatures(was, now, isGiven) {
    const { checker } = this;
    const needed = ({ parameters }) =>
      parameters.filter(({ valueDeclaration: node }) => !node?.questionToken && !node?.dotDotDotToken).length;
    if (!isGiven && needed(now) > needed(was)) return ["() needs more arguments"];
    if (now.parameters.length < was.parameters.length) return ["() has lost a parameter"];
    const inputs = was.parameters.flatMap((parameter, k) =>
      this.types(
        checker.getTypeOfSymbol(parameter),
        checker.getTypeOfSymbol(now.parameters[k]),
        !isGiven,
      ).map((text) => `(${parameter.name})${text}`),
    );
    const result = was.getReturnType();
    const outputs =
      !isGiven && result.flags & TypeFlags.Void ? [] : this.types(result, now.getReturnType(), isGiven);
    return [...inputs, ...outputs.map((text) => `()${text}`)];
  }
}

/** What the declaration file `entry` breaks of `report`, as lines of text. Both are files of `program`. */
export function breaksOf(program, report, entry) {
  const checker = program.getTypeChecker(),
    comparison = new Comparison(checker);
  const [was, now] = [report, entry].map((file) => exportsOf(program, file));
  const problems = [];
  const compare = (name, typeOf, isGiven) => {
    const types = [was, now].map(({ symbols }) => typeOf(symbols.get(name)));
    problems.push(...comparison.types(...types, isGiven).map((text) => name + text));
  };
  for (const name of was.values)
    if (now.values.has(name)) compare(name, checker.getTypeOfSymbol, false);
    else problems.push(`${name} is gone`);
  for (const [name, symbol] of was.symbols) {
    if (!(symbol.flags & SymbolFlags.Type)) continue;
    if (!(now.symbols.get(name)?.flags & SymbolFlags.Type)) {
      problems.push(`the type ${name} is gone`);
      continue;
    }
    // A type is held to the ways in which the values use it. Options that they reach only in part are still given.
    const uses = comparison.known.get(checker.getDeclaredTypeOfSymbol(symbol));
    const ways = [false, true].filter((isGiven) => uses?.[Number(isGiven)].size > 0);
    for (const isGiven of ways.length > 0 ? ways : [/(Options|Declaration)$/.test(name)])
      compare(name, checker.getDeclaredTypeOfSymbol, isGiven);
  }
  return problems;
}
