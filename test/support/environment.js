import { TestEnvironment } from 'jest-environment-node';

/** Jest on Node 20 cannot load Fastify's plugins, so tests load the built app with Node's own import(). */
export default class extends TestEnvironment {
  async setup() {
    await super.setup();
    this.global.importNative = (name) => import(name);
    this.global.importBuilt = (path) => import(new URL(`../../dist/${path}.js`, import.meta.url).href);
  }
}
