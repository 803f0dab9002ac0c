// The library's names, messages and doc comments, as Python spells them.

const KEYWORDS = ["with", "from", "lambda", "in", "is", "as", "class", "import", "global"];

export const pythonName = (name: string): string =>
  KEYWORDS.includes(name)
    ? `${name}_`
    : name.replace(/^[a-z]\w*$/, (word) => word.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`));

/** Not within a path or a file's name. */
const CAMEL_CASE = /(?<![\w/\\-])[a-z][a-z\d]*[A-Z]\w*(?![\w/\\-]|\.[a-z]{2,4}\d?\b(?!\())/g;
const VALUE = String.raw`["[{…−\d-]|(?:true|false)\b|[\w.]+\(|[\w.]+ ?[,}]|lambda\b`;
const OPTION = new RegExp(String.raw`(?<=[{,\`] ?|[a-z] )([a-z]\w*): (?=${VALUE})`, "g");

const IDIOMS: readonly (readonly [RegExp, string])[] = [
  [/\b(?:new|await) (?=[A-Z]\w+[({`]|[a-z][\w.]*\()/g, ""],
  [/\(\{ ([\w, ]+) \}\) =>|\(([\w, ]*)\) =>/g, "lambda $1$2:"],
  [/\bMath\.(min|max)\b/g, "np.$1imum"],
  [/\bMath\.(?=[a-z])/g, "np."],
  [/\.\.\.(?=[a-z])/g, "**"],
  [/(?<=\.)with(?=\()|(?<=`)with(?=`)/g, "with_"],
  [/(?<=[=`]|\b(?:be|got|or|and|Default) )true\b(?! [a-z]{4})|\btrue(?= or false)/g, "True"],
  [/(?<=[=`]|\b(?:be|got|or|and|Default) )false\b/g, "False"],
  [/\bis undefined\b/g, "is None"],
  [/\b(?:An Arquero|a ColumnTable) table\b/g, "A table"],
];

/** `known` has the library's own names. Any other word, such as a user's column, stays as it is. */
export function inPython(text: string, known: ReadonlySet<string>): string {
  const isKnown = (word: string): boolean =>
    known.has(word) || known.has(word.replace(/(Error)?(Low|High)?$/, ""));
  const inBraces = (at: number): boolean => text.lastIndexOf("{", at) > text.lastIndexOf("}", at);
  let worded = text.replace(OPTION, (whole, name: string, at: number) =>
    isKnown(name) || inBraces(at) ? `${name}=` : whole,
  );
  for (const [pattern, replacement] of IDIOMS) worded = worded.replace(pattern, replacement);
  // The innermost braces go first. Those that end a call become its keywords.
  for (let before = ""; before !== worded;) {
    before = worded;
    worded = worded
      .replace(/(?<=\w\((?:[^()]*, )?)\{ ([^{}]*) \}(?=\))/g, (_, options: string) =>
        options.replace(/(?<=^|, )([a-z]\w*)(?=,|$)/g, "$1=…"),
      )
      .replace(/\{ (\w+=[^{}]*) \}/g, "dict($1)");
  }
  return worded.replace(CAMEL_CASE, (word) => (isKnown(word) ? pythonName(word) : word));
}
