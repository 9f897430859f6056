import { randomUUID } from 'node:crypto';
import { Agent, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { percentile } from './results.js';

export const USERS = 50_000;
export const DAYS = 30;

const agent = new Agent({ keepAlive: true });

/** @type {<Value>(values: Value[]) => Value | undefined} */
const oneOf = (values) => values[Math.floor(Math.random() * values.length)];

/**
 * An event as an app sends it, in JSON. It is written as text, because the client shares two cores with what it measures.
 * @type {(isMetric: boolean, timestamp: string) => string}
 */
export function eventJson(isMetric, timestamp) {
  const user = Math.floor(Math.random() * USERS);
  const hasFailed = isMetric && Math.random() < 0.05;
  const duration = Math.round(50 * Math.exp(4 * Math.random()));
  const content = isMetric
    ? `"message":"metric:checkout:${hasFailed ? 'fail' : 'complete'}","custom_attributes":{"tracking_id":"${randomUUID()}","duration_ms":"${duration}"${hasFailed ? `,"error":"${oneOf(['Timeout', 'Declined', 'Offline'])}"` : ''}}`
    : `"message":"${oneOf(['opened', 'searched', 'added to basket'])}","custom_attributes":{"plan":"trade","position":"${duration}"}`;
  return `{"client_event_id":"${randomUUID()}","session_id":"00000000-0000-4000-8000-${String(user).padStart(12, '0')}","user_id":"user-${user}","level":"${hasFailed ? 'error' : 'info'}",${content},"screen_name":"Basket","environment":"ios","os_version":"17.${user % 4}","app_version":"1.${user % 3}.0","device_model":"iPhone${10 + (user % 7)},1","timestamp":"${timestamp}"}`;
}

/** @type {(url: string, key: string, events: string[]) => Promise<void>} */
export async function postEvents(url, key, events) {
  const headers = { authorization: `Bearer ${key}`, 'content-type': 'application/json' };
  /** @type {import('node:http').IncomingMessage} */
  const response = await new Promise((resolve, reject) =>
    request(url, { method: 'POST', agent, headers }, resolve)
      .on('error', reject)
      .end(`{"events":[${events.join()}]}`),
  );
  const reply = await text(response);
  if (JSON.parse(reply).accepted !== events.length)
    throw new Error(`${url} gave ${response.statusCode}: ${reply}`);
}

/**
 * Keeps a batch of 100 events in flight on each connection. A fifth of them belong to a metric.
 * @type {(url: string, keys: string[], connections: number, seconds: number) => Promise<import('./results.js').Speed>}
 */
export async function sendBatches(url, keys, connections, seconds) {
  /** @type {number[]} */
  const times = [];
  const start = performance.now();
  /** @param {number} connection */
  async function keepSending(connection) {
    while (performance.now() - start < 1_000 * seconds) {
      const now = new Date().toISOString();
      const events = Array.from({ length: 100 }, (_, index) => eventJson(index % 5 === 0, now));
      const sentAt = performance.now();
      await postEvents(url, keys[connection % keys.length] ?? '', events);
      times.push(performance.now() - sentAt);
    }
  }
  await Promise.all(Array.from({ length: connections }, (_, connection) => keepSending(connection)));
  return { rate: (100_000 * times.length) / (performance.now() - start), p99: percentile(times, 0.99) };
}
