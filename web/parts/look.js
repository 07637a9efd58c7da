/** The render options that people choose from. */
/** @import { Choices } from "./controls.js" */

/** @type {Choices} */
export const FITS = [
  ["contain", "Whole"],
  ["cover", "Fill"],
  ["stretch", "Stretch"],
  ["none", "1:1"],
];

/** @type {Choices} */
export const ROTATIONS = [
  ["0", "0°"],
  ["90", "90°"],
  ["180", "180°"],
  ["270", "270°"],
];

/** @type {Choices} */
export const DITHERS = [
  ["auto", "Automatic"],
  ["floyd-steinberg", "Floyd–Steinberg: fine detail"],
  ["atkinson", "Atkinson: more contrast"],
  ["blue-noise", "Blue noise: even grain"],
  ["none", "None: flat inks"],
];
