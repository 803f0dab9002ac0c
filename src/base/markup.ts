/** XML has no way to write most control characters, or half of a surrogate pair. */
const NOT_IN_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** With the replacement character for each that would make an SVG file unreadable. */
export const legalInXml = (text: string): string => text.replace(NOT_IN_XML, "\ufffd");

/** Text that stays text inside HTML or SVG. */
export const asText = (text: string): string =>
  legalInXml(text).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
