/** Where astropy has put the Sun since version 4.0, in kpc. Pictures need these without the checks of frame.ts. */
export const USUAL_SUN = { distance: 8.122, height: 0.0208 } as const;
