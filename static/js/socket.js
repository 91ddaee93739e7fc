// Keeps the server's answers in step with the state. One request is out at a time, so a
// fast drag skips positions instead of queueing them, and its last one is always sent.
/** @import {Scene} from "./types.js" */
import { bare } from "./api.js";
import { toast } from "./dom.js";
import { currentFix, rollBack, shownMap, shownMethods, shows, state, subscribe, update } from "./store.js";

const firstRetry = 200;
const longestRetry = 3000;

/** @type {WebSocket} */
let socket;
let seq = 0;
let retry = firstRetry;
let sentText = "";
/** The scene that awaits its frame, and the last one that got one. @type {{out: Scene | null, good: Scene | null}} */
const scenes = { out: null, good: null };
/** Answers up to this request belong to a scene that has been closed. */
let obsolete = 0;
/** The layers that have been switched off, though an answer may still be on its way. @type {string[]} */
let unwanted = [];

/** Whether the last frame is that of the scene on screen. */
export const isAnswered = () => scenes.good === state.scene;

/** Drops what is known of the last scene, when another is opened. */
export function forgetAnswers() {
  obsolete = seq;
  sentText = "";
  scenes.good = null;
  update({ frame: null, scatter: null, sheet: null, check: null, inspection: null, progress: null, finding: null });
}

/** @param {unknown[]} views */
function request(views) {
  const { lesson, scene, view } = state;
  const fix = currentFix();
  const taylor = scene.start && shownMethods().includes("ml") ? "ml" : undefined;
  const inspected = lesson ? (shows("inspector") ? (state.inspected ?? lesson.step.methods[0]) : null) : state.inspected;
  return {
    scene: bare(scene),
    views,
    methods: [...new Set([...shownMethods(), ...(fix ? ["auto"] : []), ...(inspected ? [inspected] : [])])],
    allPairs: shows("pairs"),
    bands: shows("bands") && shows("hyperbolas"),
    focus: state.focus,
    scatter: shows("scatter"),
    map: shownMap() ? { kind: shownMap(), method: state.look.mapMethod } : undefined,
    plan: view === "plan" && Boolean(scene.area),
    pinned: view === "plan" && state.pinned ? bare(state.pinned) : undefined,
    inspect: view === "plan" ? undefined : (inspected ?? taylor),
    dark: state.dark,
    event: fix && { name: fix.event, ranges: fix.detail.ranges, height: fix.detail.height },
    lesson: lesson ? { id: lesson.lesson.id, step: lesson.index, knobs: lesson.knobs } : undefined,
  };
}

/** @param {() => unknown[]} views */
function send(views) {
  if (socket.readyState !== WebSocket.OPEN || scenes.out) return;
  const next = request(views());
  const text = JSON.stringify(next);
  document.body.dataset.settled = String(text === sentText);
  if (text === sentText) return;
  sentText = text;
  scenes.out = state.scene;
  socket.send(JSON.stringify({ seq: ++seq, ...next }));
  const wanted = { scatter: next.scatter && !next.event, map: next.map, inspection: next.inspect, plan: next.plan };
  unwanted = Object.entries(wanted).flatMap(([type, is]) => (is ? [] : [type]));
  if (!wanted.scatter) state.scatter = null;
  if (!wanted.map) state.sheet = null;
  if (!wanted.inspection) state.inspection = null;
  if (!wanted.plan) state.check = null;
}

/** @param {string | null} base64 */
function floats(base64) {
  const text = atob(base64 ?? "");
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Float32Array(bytes.buffer);
}

/** @param {MessageEvent<string>} event */
function receive(event) {
  const message = JSON.parse(event.data);
  const asked = scenes.out;
  if (message.type === "frame" || (message.type === "error" && !message.layer)) scenes.out = null;
  if ((message.seq <= obsolete && message.seq > 0) || unwanted.includes(message.type)) return update();
  switch (message.type) {
    case "frame":
      scenes.good = asked;
      // What is known of the task is of an earlier scene until its own reply, which comes next.
      if (state.progress) state.progress.solved = false;
      return update({ frame: message });
    case "scatter":
      for (const cloud of Object.values(message.methods)) cloud.offsets = floats(cloud.offsets);
      return update({ scatter: message });
    case "map":
      for (const key of ["values", "contours", "highlights"]) message[key] = floats(message[key]);
      return update({ sheet: message });
    case "plan":
      return update({ check: message });
    case "inspection":
      return update({ inspection: message });
    case "lesson":
      return update({ progress: message });
  }
  if (message.layer === "plan") return update({ check: message.message });
  const named = (/** @type {string} */ path, /** @type {"sensors" | "sources"} */ list, /** @type {number} */ index) =>
    asked?.[list][index] ? `${asked[list][index].name}, ` : path;
  toast(message.message.replace(/^(sensors|sources)\[(\d+)\]\./, named));
  if (!message.layer && scenes.good && asked === state.scene) rollBack(scenes.good);
  update();
}

function open() {
  socket = new WebSocket(new URL("/ws", location.href.replace(/^http/, "ws")));
  socket.onmessage = receive;
  socket.onopen = () => {
    retry = firstRetry;
    update({ online: true });
  };
  socket.onclose = () => {
    sentText = "";
    scenes.out = null;
    update({ online: false });
    setTimeout(open, retry);
    retry = Math.min(2 * retry, longestRetry);
  };
}

/** @param {() => unknown[]} views says what is on screen */
export function connect(views) {
  open();
  subscribe(() => send(views));
}
