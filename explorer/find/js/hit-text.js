// A row of the table, in words.
import { el } from "../../player/js/dom.js";
import { plural, pretty } from "../../player/js/numbers.js";

/** Counted from 1, with both ends, as Explore names a range. */
export const range = (start, end) => `${pretty(start + 1)}–${pretty(end)}`;
export const sign = (strand) => strand.replace("-", "−");

export function describeHit({ hit, length, truth }, picture, problem) {
  const sentences = [place(hit, length), problem || votes(picture, hit), picture && part(picture), truth && verdict(truth, hit)];
  return sentences.filter(Boolean).map((text) => el("p", {}, text));
}

function place(hit, length) {
  if (!hit) return `Its ${plural(length, "letter")} were not placed.`;
  const likelier = hit.primary ? "" : " Another place is likelier.";
  return `Letters ${range(hit.read_start, hit.read_end)} of its ${pretty(length)} match ${hit.record} at ${range(hit.start, hit.end)} on strand\u00a0${sign(hit.strand)}, with ${plural(hit.distance, "edit")}.${likelier}`;
}

function votes(picture, hit) {
  if (!picture) return "";
  if (!picture.focus) return "It shares no bucket with the reference.";
  const { peak, elsewhere } = picture.focus;
  const counted = `The best window of ${picture.window} diagonals ${hit ? "there " : ""}has ${plural(peak.votes, "vote")}, and the best elsewhere ${pretty(elsewhere)}.`;
  return hit ? counted : `${counted} None aligns better than chance would.`;
}

function part({ part: [start, end], length }) {
  return end - start < length && `It has so many collisions that only letters ${range(start, end)} are plotted.`;
}

function verdict({ found, start, end, strand }, hit) {
  const where = `${range(start, end)} on strand\u00a0${sign(strand)}`;
  if (found) return `That is its true place, ${where}.`;
  return `${hit ? "That is wrong: it" : "It"} was drawn from ${where}.`;
}
