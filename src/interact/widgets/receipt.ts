/**
 * The type of a message with no content and no answer, by which the extension says that part of the answer to a
 * widget has come. The browser runs this file too.
 */
export const RECEIPT = "tidelab_receipt";
