import { text } from 'node:stream/consumers';
import { startEndpoint } from './endpoint.js';
import { answer } from './replies.js';
import { until } from './until.js';

/** A webhook receiver. `respond` may be replaced at any time, and `messages` holds every attempt. */
export async function startReceiver(respond = answer(204)) {
  const endpoint = await startEndpoint(async (request, response) => {
    const body = await text(request);
    receiver.messages.push({ body, headers: request.headers, path: request.url, ...JSON.parse(body) });
    receiver.respond(request, response);
  });
  const receiver = {
    ...endpoint,
    respond,
    messages: [],
    received: (count) => until(() => receiver.messages.length >= count && receiver.messages),
  };
  return receiver;
}

export const ALL_EVENTS = (await importBuilt('platform/events/site-events')).SITE_EVENT_TYPES;
