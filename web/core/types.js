/** The API's replies, as far as the console reads them. /v1/openapi.json has them in full. */

/** @typedef {{name: string, rgb: [number, number, number]}} Ink */
/** @typedef {{stale: boolean, age: number?, fetched_at: string?, error: string?}} SourceStatus */

/**
 * @typedef {object} Display
 * @property {string} name
 * @property {string} model
 * @property {number} width
 * @property {number} height
 * @property {Ink[]} inks
 * @property {"spi" | "simulator"} bus
 * @property {"idle" | "waiting" | "refreshing" | "fault" | "parked"} state
 * @property {boolean} parked
 * @property {string?} pinned
 * @property {{job: number, expires: string?}?} alert
 * @property {string?} error
 * @property {{kind: string, detail: string}[]} problems
 * @property {string[]} warnings
 * @property {number} min_interval
 * @property {number} max_interval
 * @property {number} refresh_count
 * @property {string?} last_refresh_at
 * @property {string?} next_refresh_at
 * @property {string?} next_refresh_reason
 * @property {{started_at: string, expected_seconds: number}?} refreshing
 * @property {number} queue_depth
 * @property {{kind: string, job: number?, name: string?, since: string?, frame: string}?} showing
 * @property {number?} temperature
 * @property {Record<string, unknown>?} health
 * @property {Record<string, SourceStatus>} sources
 * @property {string?} quiet_hours
 * @property {string} time
 * @property {string?} timezone
 * @property {boolean} clock_synchronised
 */

/**
 * @typedef {object} Job
 * @property {number} id
 * @property {string} display
 * @property {"queued" | "refreshing" | "shown" | "superseded" | "expired" | "cancelled" | "failed"} state
 * @property {"picture" | "layout" | "refresh" | "clear" | "alert"} kind
 * @property {string?} label
 * @property {number} priority
 * @property {string} created_at
 * @property {string?} at
 * @property {string?} expected_at
 * @property {string?} finished_at
 * @property {boolean} has_preview
 * @property {string?} error
 * @property {string[]} warnings
 */

/**
 * @typedef {object} Asset
 * @property {string} name
 * @property {"picture" | "font" | "sheet" | "calendar"} kind
 * @property {string} format
 * @property {number} size
 * @property {number?} width
 * @property {number?} height
 * @property {string?} family
 * @property {string?} updated_at
 */

/**
 * @typedef {object} Dashboard
 * @property {string} name
 * @property {string?} refresh
 * @property {boolean} declared
 * @property {string?} template
 * @property {Record<string, unknown>?} setup
 * @property {string?} updated_at
 */

/**
 * @typedef {object} Setting
 * @property {string} name
 * @property {string} label
 * @property {string} type
 * @property {boolean} required
 * @property {unknown} default
 * @property {string?} help
 * @property {string[]?} choices
 * @property {string} [asset_kind] Of the assets that can stand in for a link.
 */

/** @typedef {{name: string, title: string, description: string, settings: Setting[]}} Template */
/** @typedef {{items: Record<string, unknown>[], warnings?: string[], declared?: boolean}} Playlist */
/** @typedef {{at: string, cause: string, reason: string, dashboard: string?, asset: string?}} Step */
/** @typedef {{png: string, warnings: string[], data: unknown, sources: Record<string, SourceStatus>}} Preview */

export {};
