// @ts-check
// Writes an animated GIF (GIF89a). Browsers have no encoder for it. Each image holds only the pixels
// that have changed, with a palette of its own.

const CLEAR = 255; // the index of a pixel that stays as it was; the others are colours
const LZW = { clear: 256, end: 257, firstFree: 258, firstWidth: 9, limit: 4096 };

/**
 * Return 16-bit numbers as bytes, with the low byte first.
 * @param {number[]} values
 */
const words = (...values) => values.flatMap((value) => [value & 0xff, value >> 8]);
/** @param {string} text */
const ascii = (text) => [...text].map((character) => character.charCodeAt(0));
/** @param {number} pixel */
const channels = (pixel) => [pixel & 0xff, (pixel >> 8) & 0xff, (pixel >> 16) & 0xff];

export class Gif {
  /** @type {Uint32Array | null} the pixels of the previous image */
  #before = null;

  /**
   * @param {number} width
   * @param {number} height
   */
  constructor(width, height) {
    this.width = width;
    const loopForEver = [0x21, 0xff, 11, ...ascii("NETSCAPE2.0"), 3, 1, ...words(0), 0];
    /** @type {Uint8Array<ArrayBuffer>[]} */
    this.parts = [
      Uint8Array.from([...ascii("GIF89a"), ...words(width, height), 0x70, 0, 0, ...loopForEver]),
    ];
  }

  /**
   * @param {ImageData} image
   * @param {number} seconds how long the image is shown
   */
  add(image, seconds) {
    const pixels = new Uint32Array(image.data.buffer);
    const before = this.#before ?? new Uint32Array(pixels.length); // no opaque pixel is 0
    this.#before = pixels;
    const [first, end] = changedRows(pixels, before, this.width);
    const part = (/** @type {Uint32Array} */ all) =>
      all.subarray(first * this.width, end * this.width);
    const { palette, indices } = quantise(part(pixels), part(before));
    const drawnOverTheLast = 0b101;
    const control = [
      0x21,
      0xf9,
      4,
      drawnOverTheLast,
      ...words(Math.round(100 * seconds)),
      CLEAR,
      0,
    ];
    const with256Colours = 0x87;
    const place = [0x2c, ...words(0, first, this.width, end - first), with256Colours];
    this.parts.push(Uint8Array.from([...control, ...place]), palette, inBlocks(compress(indices)));
  }

  finish() {
    return new Blob([...this.parts, Uint8Array.of(0x3b)]);
  }
}

/**
 * Return the first row of pixels that differs from the previous image, and the row after the last
 * that does. The range is never empty, because an image needs at least one row.
 * @param {Uint32Array} pixels
 * @param {Uint32Array} before
 * @param {number} width
 */
function changedRows(pixels, before, width) {
  let [first, last] = [0, pixels.length - 1];
  while (first < last && pixels[first] === before[first]) first++;
  while (last > first && pixels[last] === before[last]) last--;
  return [Math.floor(first / width), Math.floor(last / width) + 1];
}

/**
 * Return a palette of up to 255 colours, and each pixel's index in it. A pixel that has not changed
 * gets the index CLEAR.
 * @param {Uint32Array} pixels
 * @param {Uint32Array} before
 */
function quantise(pixels, before) {
  /** @type {Map<number, number>} */
  const numbers = new Map();
  /** @type {number[]} */
  const counts = [];
  const numberAt = new Int32Array(pixels.length).fill(-1);
  for (let at = 0, last = 0, number = -1; at < pixels.length; at++) {
    if (pixels[at] === before[at]) continue;
    if (pixels[at] !== last) {
      last = pixels[at];
      number = numbers.get(last) ?? counts.push(0) - 1;
      numbers.set(last, number);
    }
    counts[number]++;
    numberAt[at] = number;
  }
  const { palette, nearest } = choosePalette([...numbers.keys()], counts);
  const indices = new Uint8Array(pixels.length);
  for (let at = 0; at < pixels.length; at++)
    indices[at] = numberAt[at] < 0 ? CLEAR : nearest[numberAt[at]];
  return { palette, indices };
}

/**
 * Return a palette, and for each colour the index of its nearest entry. Each round adds the colour
 * with the greatest error so far, which is its squared distance from the palette times its number
 * of pixels. Large flat areas thus get their exact colour, and so do a few pixels of a new hue.
 * @param {number[]} colours
 * @param {number[]} counts the number of pixels of each colour
 */
function choosePalette(colours, counts) {
  const palette = new Uint8Array(3 * 256);
  const nearest = new Uint8Array(colours.length);
  const distances = new Float64Array(colours.length).fill(3 * 256 ** 2);
  let next = colours.length ? 0 : -1;
  for (let index = 0; index < CLEAR && next >= 0; index++) {
    const [red, green, blue] = channels(colours[next]);
    palette.set([red, green, blue], 3 * index);
    next = -1;
    for (let at = 0, worst = 0; at < colours.length; at++) {
      const colour = colours[at];
      const distance =
        ((colour & 0xff) - red) ** 2 +
        (((colour >> 8) & 0xff) - green) ** 2 +
        (((colour >> 16) & 0xff) - blue) ** 2;
      if (distance < distances[at]) {
        distances[at] = distance;
        nearest[at] = index;
      }
      if (distances[at] * counts[at] > worst) {
        worst = distances[at] * counts[at];
        next = at;
      }
    }
  }
  return { palette, nearest };
}

/**
 * Return the indices compressed by LZW, with codes that grow from 9 to 12 bits.
 * @param {Uint8Array} indices
 */
function compress(indices) {
  const bytes = new Uint8Array(2 * indices.length + 16);
  // The code of each known string followed by one more index, or 0 if that has no code yet.
  const codes = new Uint16Array(LZW.limit * 256);
  let [length, bits, pending] = [0, 0, 0];
  let [free, width] = [LZW.firstFree, LZW.firstWidth];
  const write = (/** @type {number} */ code) => {
    pending |= code << bits;
    for (bits += width; bits >= 8; bits -= 8, pending >>= 8) bytes[length++] = pending;
    if (free === 1 << width && free < LZW.limit) width++;
  };
  write(LZW.clear);
  let known = indices[0];
  for (let at = 1; at < indices.length; at++) {
    const longer = known * 256 + indices[at];
    if (codes[longer]) {
      known = codes[longer];
      continue;
    }
    write(known);
    known = indices[at];
    if (free < LZW.limit) codes[longer] = free++;
    else {
      write(LZW.clear);
      codes.fill(0);
      [free, width] = [LZW.firstFree, LZW.firstWidth];
    }
  }
  write(known);
  write(LZW.end);
  if (bits) bytes[length++] = pending;
  return bytes.subarray(0, length);
}

/**
 * Return compressed bytes as a GIF stores them: first the number of bits in an index, then blocks
 * of at most 255 bytes that each start with their length, and then a 0.
 * @param {Uint8Array} bytes
 */
function inBlocks(bytes) {
  const blocks = new Uint8Array(bytes.length + Math.ceil(bytes.length / 255) + 2);
  blocks[0] = 8;
  for (let from = 0, to = 1; from < bytes.length; from += 255, to += 256) {
    const block = bytes.subarray(from, from + 255);
    blocks[to] = block.length;
    blocks.set(block, to + 1);
  }
  return blocks;
}
