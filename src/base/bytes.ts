const LETTERS_AT_ONCE = 3 * 8192;

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** One letter for each byte, as signatures and labels in binary files are compared. */
export const lettersOf = (bytes: Uint8Array): string => String.fromCharCode(...bytes);

export const bytesOfLetters = (letters: string): Uint8Array =>
  Uint8Array.from(letters, (letter) => letter.charCodeAt(0));

export const fromUtf8 = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);

export const toHex = (bytes: Uint8Array): string =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");

/** Eight hexadecimal digits that no other call is likely to give. */
export const randomTag = (): string => toHex(crypto.getRandomValues(new Uint8Array(4)));

export function toBase64(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += LETTERS_AT_ONCE)
    text += btoa(lettersOf(bytes.subarray(at, at + LETTERS_AT_ONCE)));
  return text;
}

export function fromBase64(text: string): Uint8Array {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i);
  return bytes;
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    bytes.set(part, offset);
    offset += part.length;
  }
  return bytes;
}
