// Reads YAML within limits. Left to itself, the parser takes seconds and a gigabyte to refuse a megabyte of brackets.

import type { CST, Document, DocumentOptions, SchemaOptions } from "yaml";

const MOST_LEVELS = 100;
const MOST_TOKENS = 400_000;
/** The parser searches the whole document for each. */
const MOST_ALIASES = 1000;

/** `line` and `column` are counted from 1. */
export class YamlError extends SyntaxError {
  readonly line: number;
  readonly column: number;

  constructor(problem: string, text: string, offset: number) {
    super(problem);
    const before = text.slice(0, offset).split("\n");
    this.line = before.length;
    this.column = (before.at(-1) as string).length + 1;
  }
}

/** Its `toJS` refuses aliases that multiply. Keys may repeat, and warnings are allowed, unless it `isStrict`. */
export async function parseYaml(
  text: string,
  { isStrict, ...options }: DocumentOptions & SchemaOptions & { isStrict: boolean },
): Promise<Document> {
  const { Composer, CST, isScalar, Lexer, Parser, visit } = await import("yaml");
  const fail = (problem: string, offset = 0): never => {
    throw new YamlError(problem, text, offset);
  };

  function* tokens(): Generator<CST.Token> {
    const parser = new Parser();
    let [count, aliases] = [0, 0];
    for (const lexeme of new Lexer().lex(text)) {
      for (const token of parser.next(lexeme))
        yield token.type === "error" ? fail(token.message, token.offset) : token;
      const { stack, offset } = parser;
      if (stack.length > MOST_LEVELS) fail(`It is nested over ${MOST_LEVELS} levels deep`, offset);
      if (++count > MOST_TOKENS)
        fail(`It has over ${MOST_TOKENS.toLocaleString("en")} words and marks`, offset);
      if (CST.tokenType(lexeme) === "alias" && ++aliases > MOST_ALIASES)
        fail(`It has over ${MOST_ALIASES} aliases`, offset);
    }
    yield* parser.end();
  }

  // The parser's own test of keys compares every pair.
  const composer = new Composer({ ...options, uniqueKeys: false, logLevel: "error" });
  const [document, second] = composer.compose(tokens(), true, text.length);
  const [problem] = [...document.errors, ...(isStrict ? document.warnings : [])];
  if (problem) fail(problem.message.slice(0, 200), problem.pos[0]);
  if (second) fail("A second document starts", second.range[0]);
  if (isStrict)
    visit(document, {
      Map(_, { items }) {
        const seen = new Set<unknown>();
        for (const { key } of items) {
          if (!isScalar(key)) continue;
          if (seen.has(key.value)) fail("Map keys must be unique", key.range?.[0]);
          seen.add(key.value);
        }
      },
    });
  return document;
}
