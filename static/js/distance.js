// The distance between two places, in the scene or on the screen.

/** Over the axes that `from` has. @param {number[]} from @param {number[]} to */
export const distance = (from, to) => Math.hypot(...from.map((v, i) => v - to[i]));
