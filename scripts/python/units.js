// Reads a value's unit from its doc comment. Where the comment leaves a doubt there is no unit, and a Quantity is refused.

/** As the comments write them, and as astropy does. A longer one stands before any that it holds. */
const UNITS = {
  "(km/s)²/kpc": "km2/(s2 kpc)",
  "(km/s)²": "km2/s2",
  "km/s/kpc": "km/(s kpc)",
  "km/s/Mpc": "km/(s Mpc)",
  "km/s per degree": "km/(s deg)",
  "kpc per degree": "kpc/deg",
  "M☉/kpc³": "Msun/kpc3",
  "M☉/kpc²": "Msun/kpc2",
  "GeV² cm⁻⁵": "GeV2/cm5",
  "GeV cm⁻²": "GeV/cm2",
  "M☉/L☉": "Msun/Lsun",
  "mag/arcsec²": "mag/arcsec2",
  "mas/yr": "mas/yr",
  "km/s": "km/s",
  "M☉": "Msun",
  "L☉": "Lsun",
  kpc: "kpc",
  Gyr: "Gyr",
  degrees: "deg",
  Degrees: "deg",
  milliseconds: "ms",
};
const ANY = Object.keys(UNITS).map((text) => text.replace(/[()]/g, "\\$&"));
const MENTION = new RegExp(`(?<![\\w/]|per )(?:${ANY.join("|")})(?![\\w/²³]| per )`, "gi");

/** By how a name ends. */
const USUAL = {
  kpc: /(radius|radii|distance|position|offset|edges)$/i,
  "km/s": /(velocity|speed|dispersion)$/i,
  Msun: /mass$/i,
  Gyr: /times?$/i,
  deg: /^(ra|dec|phi[12])$/,
  "Msun/kpc3": /^density$/,
};

const usualUnit = (name) => Object.keys(USUAL).find((unit) => USUAL[unit].test(name));

const mentions = (text) => [...text.matchAll(MENTION)].filter(([found]) => found in UNITS);

/** `around` is what is said of the things that hold the value. It counts only for a value with no comment of its own. */
export function unitOf(name, doc, around) {
  const sentences = doc.split(/\bDefault\b/)[0].split(/(?<=\.) (?=[A-Z`])/);
  const sentence = sentences.find((text) => mentions(text).length > 0) ?? "";
  const found = mentions(doc ? sentence : around);
  const units = new Set(found.map(([text]) => UNITS[text]));
  const isStated = found.some(({ index }) => /(^|\b[Ii]n |: )$/.test(sentence.slice(0, index)));
  if (doc && units.size === 1 && isStated) return [...units][0];
  return units.has(usualUnit(name)) ? usualUnit(name) : undefined;
}

/** As in "At a radius in kpc, in M☉/kpc³.", where the comma marks the result's. */
export function unitOfResult(doc) {
  const [sentence] = doc.split(/(?<=\.) (?=[A-Z`])/);
  return UNITS[mentions(sentence).findLast(({ index }) => sentence.slice(0, index).endsWith(", in "))?.[0]];
}
