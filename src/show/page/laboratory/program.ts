// Writes the same few calls of the library in TypeScript or in Python.

export const LANGUAGES = ["TypeScript", "Python"] as const;
export type Language = (typeof LANGUAGES)[number];

/** A longer call gets a line for each option. */
const WIDEST = 84;

/** An expression, which is written as it stands. */
export class Code {
  constructor(readonly text: string) {}
}

/** The key "..." spreads its value. */
type Options = Readonly<Record<string, unknown>>;

export class Program {
  private readonly isPython: boolean;
  private readonly imports = new Set<string>();
  private readonly lines: string[] = [];

  constructor(language: Language) {
    this.isPython = language === "Python";
  }

  /** Of a function or a class of the library. */
  call(name: string, ...given: (Options | Code | string)[]): Code {
    this.imports.add(name);
    const isClass = /^[A-Z]/.test(name);
    const callee = this.isPython
      ? `tl.${isClass ? name : this.spelt(name)}`
      : `${isClass ? "new " : ""}${name}`;
    return new Code(`${callee}(${given.map((one) => this.argument(one)).join(", ")})`);
  }

  method(owner: Code, name: string, ...given: (Options | Code)[]): Code {
    return new Code(`${this.member(owner, name).text}(${given.map((one) => this.argument(one)).join(", ")})`);
  }

  member(owner: Code, name: string): Code {
    return new Code(`${owner.text}.${this.spelt(name)}`);
  }

  /** For what the two languages write quite differently. */
  either(typeScript: string, python: string): Code {
    return new Code(this.isPython ? python : typeScript);
  }

  define(name: string, { text }: Code): Code {
    this.lines.push(this.isPython ? `${this.spelt(name)} = ${text}` : `const ${name} = ${text};`);
    return new Code(this.spelt(name));
  }

  wait({ text }: Code): void {
    this.lines.push(this.isPython ? text : `await ${text};`);
  }

  comment(text: string): void {
    this.lines.push(`${this.isPython ? "#" : "//"} ${text}`);
  }

  toString(): string {
    const body = this.lines.join("\n"),
      names = [...this.imports].sort((a, b) => a.localeCompare(b, "en"));
    const imports = this.isPython
      ? `${body.includes("np.") ? "import numpy as np\n" : ""}import tidelab as tl`
      : `import { ${names.join(", ")} } from "tidelab";`;
    return `${imports}\n\n${body}\n`;
  }

  private spelt(name: string): string {
    if (!this.isPython) return name;
    return name === "with" ? "with_" : name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
  }

  private argument(given: Options | Code | string): string {
    if (typeof given === "string" || given instanceof Code) return this.value(given);
    const { isPython } = this;
    const parts = Object.entries(given).map(([name, value]) => {
      const text = this.value(value);
      if (name === "...") return `${isPython ? "**" : "..."}${text}`;
      return isPython ? `${this.spelt(name)}=${text}` : name === text ? name : `${name}: ${text}`;
    });
    const line = parts.join(", "),
      indent = isPython ? "    " : "  ";
    if (line.length <= WIDEST) return isPython ? line : `{ ${line} }`;
    const column = `\n${parts.map((part) => `${part.replace(/^/gm, indent)},\n`).join("")}`;
    return isPython ? column : `{${column}}`;
  }

  /** A number, a word, a list or a record. */
  value(value: unknown): string {
    if (value instanceof Code) return value.text;
    if (Array.isArray(value)) return `[${value.map((item) => this.value(item)).join(", ")}]`;
    if (typeof value === "object")
      return this.isPython ? `dict(${this.argument(value as Options)})` : this.argument(value as Options);
    if (typeof value === "boolean" && this.isPython) return value ? "True" : "False";
    return typeof value === "number" && value >= 1e6 && value % 100 === 0
      ? value.toExponential().replace("+", "")
      : JSON.stringify(value);
  }
}
