// Another team's client. It has its own process, so that the busy team's uploads and downloads do not delay it.
import { Agent, get } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { answerParent } from '../support/child.js';

const PAUSE_MS = 2;
const agent = new Agent({ keepAlive: true });
let isReading = false;
/** @type {Promise<number[]> | undefined} */
let reading;

/** @type {(url: string, headers: Record<string, string>) => Promise<void>} */
const read = (url, headers) =>
  new Promise((resolve, reject) => {
    get(url, { agent, headers }, (response) => {
      if (response.statusCode !== 200) reject(new Error(`A read gave ${response.statusCode}.`));
      response.resume().on('end', resolve);
    }).on('error', reject);
  });

/** @param {{ url: string, headers: Record<string, string> }} target */
async function readUntilStopped({ url, headers }) {
  const times = [];
  while (isReading) {
    const start = performance.now();
    await read(url, headers);
    times.push(performance.now() - start);
    await sleep(PAUSE_MS);
  }
  return times;
}

answerParent({
  start(target) {
    isReading = true;
    reading = readUntilStopped(target);
  },
  stop() {
    isReading = false;
    return reading;
  },
});
