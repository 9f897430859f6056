import { tooLarge } from '../../platform/http/problem.js';

const MAX_KIB = 128;

export function checkBodySize(bytes: Buffer): void {
  if (bytes.length > MAX_KIB * 1024) throw tooLarge(`A request may hold at most ${MAX_KIB} KiB.`);
}
