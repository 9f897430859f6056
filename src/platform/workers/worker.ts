// The entry point of each worker thread.
import { move, transferableSymbol, valueSymbol } from 'piscina';
import { packOutput } from './packed-output.js';
import type { Task } from './task.js';

export interface TaskMessage {
  module: string;
  name: string;
  input: unknown;
}

export default async function runTask({ module, name, input }: TaskMessage): Promise<unknown> {
  const exported = (await import(module)) as Record<string, Partial<Task<unknown, unknown>>>;
  const task = Object.values(exported).find((each) => each.name === name && each.run);
  if (!task?.run) throw new Error(`${module} does not export the task ${name}.`);
  const packed = packOutput(await task.run(input));
  const memory = packed.lists.flatMap(({ batches }) => batches.map(({ buffer }) => buffer));
  return move({ [valueSymbol]: packed, [transferableSymbol]: memory });
}
