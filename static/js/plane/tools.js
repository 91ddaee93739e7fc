// Tools that collect clicks on the plan: drawing a polygon, and scaling the floor plan.
/** @import {Position} from "../types.js" */
/** @import {Plane} from "./plane.js" */
import { distance } from "../distance.js";
import { findDialog, toast } from "../dom.js";
import { edit, state, update } from "../store.js";
import { snapped } from "./camera.js";

export const instructions = {
  area: "Click each corner of the area. Click the first again, or press Enter, to end.",
  mount: "Click each corner of the mounting zone. Click the first again, or press Enter, to end.",
  scale: "Click two points of the floor plan whose distance you know.",
};

/** Sets a polygon, and gives a scene that has no target one to start from. @param {"area" | "mount"} kind @param {Position[]} corners */
export function setPolygon(kind, corners) {
  edit((scene) => {
    scene[kind] = corners;
    scene.target ||= Number((3 * scene.sigma).toPrecision(2)) || 0.1;
  });
}

export function finishTool() {
  const { tool } = state;
  if (!tool || tool.kind === "scale") return;
  if (tool.points.length < 3) return toast("A polygon needs at least three corners.");
  setPolygon(tool.kind, tool.points);
  update({ tool: null });
}

/** @param {Plane} plane @param {Position} pixel */
export function pickPoint(plane, pixel) {
  const { tool } = state;
  if (!tool) return;
  const hits = (/** @type {Position | undefined} */ point) => point && distance(plane.toPixel(point), pixel) < 10;
  if (tool.points.length > 2 && hits(tool.points[0])) return finishTool();
  if (hits(tool.points.at(-1))) return;
  const points = [...tool.points, tool.kind === "scale" ? plane.toWorld(pixel) : snapped(plane.toWorld(pixel))];
  update({ tool: { ...tool, points } });
  if (tool.kind === "scale" && points.length === 2) findDialog("#measure").showModal();
}
