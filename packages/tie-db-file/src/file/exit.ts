// `process.exit()` and an uncaught error end the process without closing anything, but both still emit 'exit'.

const tasks = new Set<() => void>();
let hasExited = false;
const yieldedTo = new WeakSet<object>();

/** Whether the tasks have run. The program's own listeners may come later, and still write. */
export const isAfterExit = (): boolean => hasExited;

function runTasks(): void {
  hasExited = true;
  for (const task of [...tasks].reverse()) {
    try {
      task();
    } catch (error) {
      console.error(error);
      process.exitCode ||= 1;
    }
  }
}

/** Moves our listener behind one that is about to be added. Only once, as another copy of this package does the same. */
function stayLast(event: string, listener: object): void {
  if (event !== 'exit' || listener === runTasks || yieldedTo.has(listener)) return;
  yieldedTo.add(listener);
  void Promise.resolve().then(() => tasks.size && process.off('exit', runTasks).on('exit', runTasks));
}

/** Runs `task` as the process ends, before the tasks that were added earlier. Returns a function that cancels it. */
export function onExit(task: () => void): () => void {
  if (!tasks.size) process.on('exit', runTasks).on('newListener', stayLast);
  tasks.add(task);
  return () => {
    if (tasks.delete(task) && !tasks.size) process.off('exit', runTasks).off('newListener', stayLast);
  };
}
