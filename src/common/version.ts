/** The same as in package.json. With the seed, it fixes every draw. */
export const VERSION: string = "0.3.0";
