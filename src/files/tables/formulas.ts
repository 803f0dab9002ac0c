// A spreadsheet runs a cell that starts with =, +, - or @. An apostrophe before it keeps it text, and keeps a row that
// starts with #, % or ! from being a comment. Text that has such an apostrophe of its own gets one more.

export const withApostrophe = (text: string): string => (/^'*\s*[=+\-@#%!]/.test(text) ? `'${text}` : text);

export const withoutApostrophe = (cell: string): string =>
  /^'+\s*[=+\-@#%!]/.test(cell) ? cell.slice(1) : cell;
