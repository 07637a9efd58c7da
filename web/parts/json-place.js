/** Finds the place in JSON text that a problem's path, such as "$.children[1].size", names. */

/**
 * The key or list entry at the path, or else its nearest ancestor that the text has.
 * @param {string} text
 * @param {string} target
 * @returns {{from: number, to: number}?}
 */
export function placeOfPath(text, target) {
  /** @type {{path: string, index: number}[]} An object's index is -1. */
  const open = [];
  let path = "$";
  let previous = "";
  let best = null;
  let longest = 0;
  for (const { 0: token, index } of text.matchAll(/"(?:[^"\\]|\\.)*"|[{}[\],:]|[^\s{}[\],:"]+/g)) {
    const parent = open.at(-1);
    const startsMember = parent && ["{", "[", ","].includes(previous) && !"}]".includes(token);
    if (startsMember)
      path = parent.index < 0 ? `${parent.path}.${token.slice(1, -1)}` : `${parent.path}[${parent.index++}]`;
    const leadsThere = target.startsWith(path) && /^($|[.[])/.test(target.slice(path.length));
    if ((startsMember || !previous) && leadsThere && path.length > longest) {
      longest = path.length;
      best = { from: index, to: index + token.length };
    }
    if (token === "{" || token === "[") open.push({ path, index: token === "{" ? -1 : 0 });
    if (token === "}" || token === "]") open.pop();
    previous = token;
  }
  return best;
}

/**
 * @param {string} text
 * @param {{path?: string, line?: number, column?: number}} problem Its column counts characters.
 * @returns {{from: number, to: number}?}
 */
export function placeOfProblem(text, { path, line, column = 1 }) {
  if (!line) return path ? placeOfPath(text, path) : null;
  const lines = text.split("\n");
  const start = lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, 0);
  const within = [...(lines[line - 1] ?? "")].slice(0, Math.max(column, 1)).join("").length;
  const to = Math.min(start + within, text.length);
  return { from: Math.max(0, to - 1), to };
}
