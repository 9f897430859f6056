import { tooLarge } from '../../platform/http/problem.js';

const MOST_KIB = 128;

export function checkBodySize(bytes: Buffer): void {
  if (bytes.length > MOST_KIB * 1024) throw tooLarge(`A request may hold at most ${MOST_KIB} KiB.`);
}
