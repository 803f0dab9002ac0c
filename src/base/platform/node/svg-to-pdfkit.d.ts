// The package has no types of its own. These are the options that tidelab uses.
declare module "svg-to-pdfkit" {
  interface Options {
    /** In points. */
    width: number;
    height: number;
    /** Gives the path of a font file. */
    fontCallback(family: string, isBold: boolean): string;
    /** Gives a data: URI or the path of an image file. */
    imageCallback(link: string): string;
    warningCallback(problem: string): void;
  }
  export default function drawSvg(
    pdf: PDFKit.PDFDocument,
    svg: string,
    x: number,
    y: number,
    options: Options,
  ): void;
}
