import { request as forward } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { startEndpoint } from './endpoint.js';
import { until } from './until.js';

/** A proxy in front of Copper, which can keep an answer from the browser after Copper has acted. */
export async function startSlowNetwork(copper) {
  let holdsNext = false;
  const answers = [];
  const { origin } = await startEndpoint((request, response) => {
    const { method, headers, url } = request;
    const onward = forward(copper.url + url, { method, headers }, async (reply) => {
      const body = await buffer(reply);
      if (method === 'POST' && reply.statusCode !== 307) {
        answers.push({ url, status: reply.statusCode, location: reply.headers.location, body });
        if (holdsNext) return void (holdsNext = false);
      }
      response.writeHead(reply.statusCode, reply.headers).end(body);
    });
    request.pipe(onward.on('error', () => response.destroy()));
  });

  return {
    origin,
    /** Presses a button, and again while the first answer is on its way. Gives both answers. */
    async pressTwice(button, between = async () => {}) {
      await button.hover();
      const { mouse } = button.page();
      const press = async (count) => {
        await mouse.down();
        await mouse.up();
        await until(() => answers.length === count);
      };
      answers.length = 0;
      holdsNext = true;
      await press(1);
      await between();
      await press(2);
      return answers;
    },
  };
}
