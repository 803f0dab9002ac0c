export async function svgToPng(svg: string, scale: number): Promise<Uint8Array> {
  if (typeof Image === "undefined")
    throw new Error("A worker cannot draw a PNG. Call chartToPng from the page, or use chartToSvg.");
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const canvas = new OffscreenCanvas(Math.round(scale * image.width), Math.round(scale * image.height));
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer());
}
