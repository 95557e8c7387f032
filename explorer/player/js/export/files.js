// @ts-check
// A figure as a PNG, an SVG or an animation.
import { Gif } from "./gif.js";
import { SLIDE } from "./slide.js";
import { SvgCanvas, withSvgPaths } from "./svg-canvas.js";

/**
 * @typedef {object} Figure
 * @property {string} stillName the name of a PNG or SVG file, without the extension
 * @property {string} animationName the name of a GIF file, without the extension
 * @property {string} description
 * @property {number} length the last step of its animation
 * @property {(step?: number, calm?: boolean) => (context: any) => void} imageAt Copies from the
 *   page all that one image needs, and returns a function that draws the image. Without a step, the
 *   image is what the screen shows now. An animation is `calm` if it has an image for every step.
 * @typedef {(newCanvas: () => any) => Figure} FigureMaker
 */

const MOST_IMAGES = 61;
const SECONDS = { all: 9, longestImage: 0.3, end: 3 };

const realCanvas = () => document.createElement("canvas");

/**
 * Return the file's name and content.
 * @param {FigureMaker} makeFigure
 * @param {string} format "png", "svg" or "gif"
 * @param {(share: number) => void} onProgress
 * @returns {Promise<[string, Blob | string]>}
 */
export async function figureFile(makeFigure, format, onProgress) {
  const newCanvas = format === "svg" ? () => new SvgCanvas() : realCanvas;
  const figure = makeFigure(newCanvas);
  /** @type {any} */
  const canvas = Object.assign(newCanvas(), SLIDE);
  const context = canvas.getContext("2d", { alpha: false, willReadFrequently: true });
  if (format === "gif")
    return [`${figure.animationName}.gif`, await animate(figure, context, onProgress)];
  const draw = () => figure.imageAt()(context);
  if (format === "svg") {
    withSvgPaths(draw);
    return [`${figure.stillName}.svg`, canvas.toSvg(figure.description)];
  }
  draw();
  return [`${figure.stillName}.png`, await new Promise((resolve) => canvas.toBlob(resolve))];
}

/**
 * Return the figure's animation as a GIF.
 * @param {Figure} figure
 * @param {CanvasRenderingContext2D} context
 * @param {(share: number) => void} onProgress
 */
async function animate(figure, context, onProgress) {
  const last = Math.min(figure.length, MOST_IMAGES - 1);
  const calm = last === figure.length;
  // Copy the data of all images before drawing any, because the visitor may change the page
  // meanwhile.
  const images = Array.from({ length: last + 1 }, (_, at) =>
    figure.imageAt(Math.round((at * figure.length) / (last || 1)), calm),
  );
  // The legend gains an entry whenever something new is drawn. Draw some images beforehand, so that
  // it is complete from the first image on and does not change during the animation.
  for (const at of calm ? images.keys() : [last >> 2, last >> 1, last]) images[at](context);
  const gif = new Gif(SLIDE.width, SLIDE.height);
  for (const [at, draw] of images.entries()) {
    onProgress(at / images.length);
    await letThePageRespond();
    draw(context);
    const seconds = at < last ? Math.min(SECONDS.all / last, SECONDS.longestImage) : SECONDS.end;
    gif.add(context.getImageData(0, 0, SLIDE.width, SLIDE.height), seconds);
  }
  return gif.finish();
}

/**
 * Yield to the browser. This uses a message, because a hidden tab runs timers only once a second.
 */
function letThePageRespond() {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = resolve;
    port2.postMessage(null);
  });
}
