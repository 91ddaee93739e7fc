// What the server put in the page.
/** @import {Lesson, Method, Scene} from "./types.js" */

/** @type {{methods: Method[], shown: string[], presets: {id: string, group: string, scene: Scene}[], lessons: Lesson[], maps: {id: string}[], ramp: number[][], served: Scene | null, limits: Record<string, number>}} */
export const boot = JSON.parse(document.getElementById("boot")?.textContent ?? "");

/** @type {Record<string, Method>} */
export const methodById = Object.fromEntries(boot.methods.map((method) => [method.id, method]));
