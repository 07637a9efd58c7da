/** A reduced copy of a large photo, which makes a first preview quick on a slow network. */

const LARGE_BYTES = 1024 * 1024;
const LONGER_SIDE = 1600;
/** @type {WeakMap<Blob, Promise<Blob?>>} */
const copies = new WeakMap();

/**
 * @param {Blob} file
 * @returns {Promise<Blob?>}
 */
async function reduce(file) {
  const bitmap = await createImageBitmap(file);
  const scale = Math.min(1, LONGER_SIDE / Math.max(bitmap.width, bitmap.height));
  const canvas = document.createElement("canvas");
  canvas.width = Math.max(1, Math.round(bitmap.width * scale));
  canvas.height = Math.max(1, Math.round(bitmap.height * scale));
  const context = canvas.getContext("2d");
  if (context) {
    context.fillStyle = "white";
    context.fillRect(0, 0, canvas.width, canvas.height);
    context.imageSmoothingQuality = "high";
    context.drawImage(bitmap, 0, 0, canvas.width, canvas.height);
  }
  bitmap.close();
  return context && new Promise((resolve) => canvas.toBlob(resolve, "image/jpeg", 0.8));
}

/**
 * @param {Blob} file
 * @returns {Promise<Blob?> | undefined} Nothing for a small file, or one the browser cannot read.
 */
export function smallCopy(file) {
  if (file.size > LARGE_BYTES && !copies.has(file))
    copies.set(
      file,
      reduce(file).catch(() => null),
    );
  return copies.get(file);
}
