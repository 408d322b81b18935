import { OpenFiles } from './open-files.js';
import { TaskRunner } from './run-task.js';
import type { Executor, Task } from './task.js';

/** While one task computes, the others read and write. Three leave one of Node's four I/O threads free. */
const TASKS_AT_ONCE = 3;

export const localExecutor: Executor = {
  async run(tasks, { signal, onDone }) {
    const queue = tasks[Symbol.iterator]();
    const failures: unknown[] = [];
    const shared = { files: new OpenFiles(2 * TASKS_AT_ONCE) };
    const work = async (): Promise<void> => {
      const runner = new TaskRunner(shared);
      for (let next = queue.next(); !next.done && failures.length === 0; next = queue.next()) {
        signal?.throwIfAborted();
        await runner.run(next.value as Task);
        onDone();
      }
    };
    // Waits for all of them, so that nothing is still writing when the caller cleans up.
    await Promise.all(
      Array.from({ length: TASKS_AT_ONCE }, () => work().catch((error: unknown) => failures.push(error))),
    );
    await shared.files.close().catch((error: unknown) => failures.push(error));
    if (failures.length > 0) throw failures[0];
  },
};
