/** A chart's title with a key to its marks. Vega draws no subtitle without a title, so the key then takes the title's place. */
export function captioned(title: string | undefined, key: string): object {
  const place = { anchor: "start", frame: "group" };
  return title
    ? { text: title, subtitle: key, subtitleFontSize: 11, ...place }
    : { text: key, fontSize: 11, ...place };
}
