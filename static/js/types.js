// The shapes of what the server sends. docs/protocol.md describes each field.

/** @typedef {number[]} Position */
/** @typedef {{name: string, position: Position}} Source */
/** @typedef {Source & {sigma?: number, positionSigma?: number, maxRange?: number, fixed?: boolean, off?: boolean}} Sensor */
/** @typedef {{image: string, position: Position, width: number}} FloorPlan */

/**
 * @typedef {object} Scene
 * @property {number} version
 * @property {string} [name]
 * @property {number} [speed]
 * @property {number} sigma
 * @property {Sensor[]} sensors
 * @property {Source[]} sources
 * @property {string} [reference]
 * @property {number} [seed]
 * @property {boolean} [exact]
 * @property {Position} [hint]
 * @property {Position} [start]
 * @property {{exponent: number, sigma: number}} [pathLoss]
 * @property {number} [digits]
 * @property {number} [passes]
 * @property {number} [height]
 * @property {(number | null)[]} [heightRange]
 * @property {number} [maxRange]
 * @property {Position[]} [area]
 * @property {number} [areaHeight]
 * @property {number} [target]
 * @property {Position[]} [mount]
 * @property {{latitude: number, longitude: number, zone?: number}} [origin]
 * @property {FloorPlan} [floorPlan]
 */

/** @typedef {{hyperbolas: {sensors: string[], points: Position[], band?: Position[]}[], ellipse?: Position[], conic?: Position[]}} Drawing */
/** @typedef {{status: string, message?: string, warning?: string, position?: Position, alternatives: Position[], error: number | null, condition: number | null, lambda?: number, interval?: string, iterations: number}} Estimate */
/** @typedef {{kind: string, eccentricity: number | null, ghost: Position | null, distantGhost?: Position, troubles: string[], message: string}} Diagnosis */

/**
 * @typedef {object} SourceFacts
 * @property {Drawing[]} [elevations]
 * @property {number} closeUp
 * @property {{rms: number | null, gdop: number | null, horizontal?: number, vertical?: number}} crlb
 * @property {number | null} condition
 * @property {Diagnosis} diagnosis
 * @property {Record<string, Estimate>} estimates
 * @property {{sensor: string, residual: number | null, rejected?: boolean}[]} arrivals
 */
/** @typedef {Source & Drawing & SourceFacts} FrameSource */
/** @typedef {{seq: number, sources: FrameSource[], places?: Position[]}} Frame */

/** @typedef {{rmse: number | null, bias: number | null, ratio: number | null, solved: number, statuses?: Record<string, number>, offsets: Float32Array}} Cloud */
/** @typedef {{seq: number, source: string, methods: Record<string, Cloud>}} Scatter */
/** @typedef {{id: string, label: string, metres: boolean, fine: boolean, low: number, high: number, min: Position, max: Position, columns: number, rows: number, values: Float32Array, contours: Float32Array, highlights: Float32Array, highlight?: string, ticks: {share: number, label: string}[]}} Sheet */

/** @typedef {{coverage: number, mean: number | null, worst: number | null, where: string, ghosts: number}} Summary */
/** @typedef {{kind: string, message: string, fails: boolean, place: Position, sensors: string[], map: string}} Finding */
/** @typedef {Summary & {pass: boolean, verdict: string, findings: Finding[], withoutSensor: Record<string, number>, advice?: string, pinned?: Summary}} Check */

/** @typedef {{position: Position, range: number, cost: number | null, chiSquare: number | null, lambda: number | null, interval: string, chosen: boolean}} Candidate */
/** @typedef {{method: string, rows: number, sensors: string[] | null, a: number[][], b: number[], psi: number[][], singularValues: number[] | null, steps: Position[] | null, candidates: Candidate[] | null, chart?: string}} Inspection */

/** @typedef {{text?: string, term?: string, measure?: string}[]} Paragraph */
/** @typedef {{id: string, label: string, unit?: string, min: number, max: number, step?: number, value: number, stops?: number[], names?: string[]}} Knob */
/** @typedef {{title: string, text: Paragraph[], scene: Scene, show: string[], controls: string[], methods: string[], map?: string, view?: Position[], equation?: string, widget?: string, knobs: Knob[], task: Paragraph, done: Paragraph[] | null, solution: {scene: Scene, knobs: Record<string, number>}}} Step */
/** @typedef {{id: string, title: string, summary: string, steps: Step[]}} Lesson */
/** @typedef {{sensor: string, waveform: number[], mark: number, delay: number, truth: number, correlation?: number[]}} Channel */
/** @typedef {{solved: boolean, values: Record<string, string>, sensors?: Sensor[], wave?: {radius: number, arrivals: Record<string, number>}, lattice?: {family: number, sensor: string, label: string, at: Position, points: Position[]}[], signals?: {milliseconds: number, channels: Channel[]}}} Progress */

/** @typedef {{format: string, header?: string[], meanings?: string[], rows?: {cells: string[]}[], notes?: string[]}} Reading */
/** @typedef {{event: string, status: string, message?: string, position?: Position, rejected: string[], detail: {local?: Position, height?: number, ranges: Record<string, number>}}} Fix */
/** @typedef {{name: string, events: number, rejected: number, bias: number | null, spread: number | null, suspect?: string}} Health */
/** @typedef {{events: Fix[], scene: Scene, statuses: Record<string, number>, sensors: Health[], warnings: string[], layout: Reading, arrivals: Reading}} Located */

/** @typedef {{title?: string, header: string[], rows: string[][]}} Table */
/** @typedef {{id: string, title: string, narrow?: boolean}} Chart */
/** @typedef {{id: string, label: string, family: string, summary: string, equation: string, colour: string, marker: Position[]}} Method */

export {};
