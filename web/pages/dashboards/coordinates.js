/** Degrees, with any minutes and seconds, and a hemisphere. */
const ANGLE = String.raw`([-−]?\d+(?:[.,]\d+)?)\s*°?\s*(?:(\d+(?:\.\d+)?)['′]\s*)?(?:(\d+(?:\.\d+)?)["″]\s*)?`;
const PAIR = new RegExp(String.raw`^\(?${ANGLE}([NS])?\s*[,;\s]\s*${ANGLE}([EW])?\)?$`, "i");

/** @param {(string | undefined)[]} parts */
function toDegrees([degrees = "", minutes = "0", seconds = "0", hemisphere = ""]) {
  const size = Number(degrees.replace(/^[-−]/, "").replace(",", ".")) + Number(minutes) / 60 + Number(seconds) / 3600;
  return Number(size.toFixed(4)) * (/^[-−]/.test(degrees) || /[SW]/i.test(hemisphere) ? -1 : 1);
}

/**
 * A place as maps give it: "52.52, 13.41", "33.9° S, 18.4° E" or "52°31′12″N 13°24′36″E".
 * @param {string} text
 */
export function readCoordinates(text) {
  // "52,52" is one number.
  const match = /^[-−]?\d+,\d+$/.test(text.trim()) ? null : PAIR.exec(text.trim());
  return match && { latitude: toDegrees(match.slice(1, 5)), longitude: toDegrees(match.slice(5)) };
}
