import { AsyncLocalStorage } from 'node:async_hooks';
import { TestEnvironment } from 'jest-environment-node';

// Jest makes an AsyncLocalStorage for each test file and never disables it. On Node 20, each one that is left enabled
// slows down every later promise in the worker, so they are collected here and disabled after the file.
const usedStorages = new Set();
const { run } = AsyncLocalStorage.prototype;
AsyncLocalStorage.prototype.run = function (...args) {
  usedStorages.add(this);
  return run.apply(this, args);
};

export default class extends TestEnvironment {
  async setup() {
    await super.setup();
    // Jest on Node 20 cannot load Fastify's plugins, so tests load the built app with Node's own import().
    this.global.importNative = (name) => import(name);
    this.global.importBuilt = (path) => import(new URL(`../../dist/${path}.js`, import.meta.url).href);
  }

  async teardown() {
    for (const storage of usedStorages) storage.disable();
    usedStorages.clear();
    await super.teardown();
  }
}
