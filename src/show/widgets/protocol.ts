// What the kernel and tidelab's front end say to each other, beyond Jupyter's own protocol. The browser runs this file too.

/** The content of a widget's message that gets no answer. It says that part of the answer to a slider has come. */
export const RECEIPT = "tidelab receipt";

/** In the metadata of a still image: its display's id, which Jupyter forgets when the page is reloaded. */
export const STILL_KEY = "tidelabStill";
