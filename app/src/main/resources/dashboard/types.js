/** What the server sends. A figure that there is none of yet is null. */

/**
 * @typedef {object} Status
 * @property {string} name
 * @property {"running" | "interrupted" | "done" | "failed"} state
 * @property {{succeeded: number, failed: number, cancelled: number, running: number, imported: number, budget: number}} runs
 * @property {{reason: string, blocked: boolean, runs: number[]}[]} pending
 * @property {number | null} utilisation
 * @property {{spent: number, budget: number | null}} [cost] with a fidelity
 * @property {string} headline
 * @property {string[]} warnings
 * @property {string | null} ending
 * @property {boolean} live
 * @property {boolean} paused
 * @property {boolean} stopping
 * @property {number} slots
 * @property {number | null} time_left
 * @property {string | null} last_result
 */

/**
 * @typedef {object} Run
 * @property {number} run
 * @property {"running" | "succeeded" | "failed" | "cancelled"} status
 * @property {string | null} pending Slurm's reason, while the job waits in the queue
 * @property {Record<string, number | string>} inputs
 * @property {Record<string, number>} outputs
 * @property {string} criterion
 * @property {number} attempts
 * @property {string | null} started
 * @property {string | null} finished
 * @property {number} [seed] in a stochastic study
 * @property {string} worker
 * @property {string} reason
 * @property {string} [printed]
 */

/** The latest runs, and how many came before them. @typedef {{runs: Run[], earlier: number}} Runs */
/** @typedef {{name: string, unit: string}} Quantity */
/** An input with `labels` has no order, and ranges over their indices. @typedef {Quantity & {lower: number, upper: number, log: boolean, integer: boolean, levels: number[] | null, labels: string[] | null, median: number}} Input */
/** @typedef {{id: string, label: string, script: string}} GoalTab */
/** @typedef {{name: string, goal: string, tab: GoalTab | null, correlated: boolean, inputs: Input[], outputs: Quantity[], fields: Quantity[], settings: string}} Study */

/**
 * A part of the page, which fetches and draws what it shows.
 * @typedef {{element: HTMLElement, refresh: (status: Status) => Promise<unknown>, tick?: () => void}} View
 */

/**
 * An ECharts option, with what the chart shows in words, its data under a header, and perhaps its own height in pixels.
 * @typedef {{caption: string, rows: () => unknown[][], height?: number} & Record<string, any>} Drawn
 * @typedef {(width: number) => Drawn} Drawing
 */
/** Each with a short name for its file. @typedef {[string, Drawing][]} Figures */
/** Coloured cells between these edges. Each value is x, y and the amount. @typedef {{xEdges: number[], yEdges: number[], cells: {value: number[], column: number, row: number}[], ends: [number, number]}} Raster */

export {};
