// Numbers as people write them.

const SUPERSCRIPTS = [..."⁰¹²³⁴⁵⁶⁷⁸⁹"];

export function powerOfTen(power: number): string {
  return `10${String(power)
    .replace("-", "⁻")
    .replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)])}`;
}

/** Three digits, with a power of ten if the number is far from 1; a dash for what cannot be told. */
export function formatNumber(value: number, digits: number = 3): string {
  if (!Number.isFinite(value)) return "–";
  if (value === 0) return "0";
  const size = Math.abs(Number(value.toPrecision(digits)));
  if (size >= 1e-3 && size < 1e5)
    return size >= 10 ** digits ? Math.round(value).toLocaleString("en") : value.toPrecision(digits);
  const [mantissa, power] = value.toExponential(digits - 1).split("e");
  return `${mantissa}·${powerOfTen(Number(power))}`;
}
