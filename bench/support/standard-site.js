import { createHash } from 'node:crypto';
import { PRIORITIES, STATUSES } from '#dist/format/roadmap/item.js';

export const ITEMS_PER_SITE = 25;

/** @type {(seed: unknown, bytes: number) => Buffer} */
const noise = (seed, bytes) => createHash('shake128', { outputLength: bytes }).update(String(seed)).digest();

const WORDS = Array.from({ length: 2_000 }, (_, index) =>
  String.fromCharCode(...noise(`word ${index}`, 2 + (index % 8)).map((byte) => 97 + (byte % 26))),
);

/**
 * An item with 2 KB of Markdown: paragraphs and five tasks. Its words are made up, and as in a language a few of them
 * are common, so it compresses about as prose does.
 * @param {number} number
 */
export function standardItem(number) {
  const draws = noise(number, 800);
  const words = Array.from(
    { length: 400 },
    (_, index) => WORDS[Math.floor(WORDS.length ** (draws.readUInt16BE(2 * index) / 2 ** 16))],
  );
  const take = (/** @type {number} */ count) => words.splice(0, count).join(' ');
  const tasks = [0, 1, 2, 3, 4].map((task) => `- [${task < number % 5 ? 'x' : ' '}] ${take(6)}`);
  return {
    slug: `item-${number}`,
    title: `${take(4)} ${number % 20 === 0 ? 'lantern' : 'shade'}`,
    status: STATUSES[number % 4],
    priority: PRIORITIES[number % 5],
    date: new Date(Date.UTC(2020, 0, 1 + (number % 2003))).toISOString().slice(0, 10),
    phase: number % 7,
    tags: [`tag-${number % 100}`],
    description: [take(60), `## ${take(3)}`, take(90), tasks.join('\n'), take(200)]
      .join('\n\n')
      .slice(0, 2_048),
  };
}

/** @type {(first: number, count: number) => Array<ReturnType<typeof standardItem>>} */
export const standardItems = (first, count) =>
  Array.from({ length: count }, (_, index) => standardItem(first + index));
