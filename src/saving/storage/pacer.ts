/** Keeps a long task from blocking the thread. */

/** Short enough to leave room in a frame, and for a garbage collection on top. */
const SLICE_MS = 8;

interface NodeGlobals {
  readonly process?: { readonly versions?: { readonly node?: string } };
  readonly setImmediate?: (callback: () => void) => void;
}

export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    const { process, setImmediate } = globalThis as NodeGlobals;
    // React Native has a setImmediate too, but it does not let the screen update.
    if (process?.versions?.node && setImmediate) return setImmediate(resolve);
    if (typeof MessageChannel === 'undefined') return void setTimeout(resolve, 0);
    // Unlike a timer, a message is not delayed in a hidden tab.
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}

const isHidden = (): boolean => typeof document !== 'undefined' && document.visibilityState === 'hidden';

/** A page that is being closed is hidden first, and then runs no further task, so a save must not be waiting for one. */
function pause(): Promise<void> {
  if (typeof document === 'undefined') return nextTask();
  const page = document;
  return new Promise((resolve) => {
    const resume = (): void => resolve(page.removeEventListener?.('visibilitychange', resume));
    page.addEventListener?.('visibilitychange', resume);
    nextTask().then(resume);
  });
}

export type Pace = () => Promise<void> | undefined;

/** Gives a function to await between the steps of a long task. It lets the event loop run when a slice is used up. */
export function createPacer(): Pace {
  let start = Date.now();
  const restart = (): void => {
    start = Date.now();
  };
  return () => (Math.abs(Date.now() - start) < SLICE_MS || isHidden() ? undefined : pause().then(restart));
}
