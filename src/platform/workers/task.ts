/**
 * CPU-heavy work for the `WorkerPool`. Its input and output are copied between threads, so they must be plain data: an
 * object loses its class, and a `Buffer` arrives as a `Uint8Array`. Return an expected failure, and do not throw it.
 */
export interface Task<Input, Output> {
  /** The `import.meta.url` of the file that exports the task. A worker thread loads it, so it must not import Nest. */
  module: string;
  /** Unique within that file. It is also the task's name in logs and metrics. */
  name: string;
  /** Input up to this size is processed in the calling thread. Choose it so that the worst input takes milliseconds. */
  inlineBytes: number;
  deadlineMs: number;
  run: (input: Input) => Output | Promise<Output>;
}

export const defineTask = <Input, Output>(task: Task<Input, Output>): Task<Input, Output> => task;

export const asBuffer = ({ buffer, byteOffset, length }: Uint8Array): Buffer =>
  Buffer.from(buffer, byteOffset, length);

/** A task was stopped, because it passed its deadline or its memory limit. */
export class TaskLimitExceeded extends Error {
  /** `reason` completes a sentence such as "Reading the file needs …". */
  constructor(readonly reason: string) {
    super(`A task needed ${reason}.`);
  }
}
